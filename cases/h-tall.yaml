# A disc with a thin web and a tall, narrow rim. One blow in the finisher leaves the rim unfilled, so it needs a preform.
# With no stages given, a spline preform die is put before a finisher that is generated from the part.
format: 1
name: Tall H-section
analysis: axisymmetric
symmetry: [axis, midplane]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  # A quarter of the section: [x, y] or [x, y, corner radius], in mm.
  outline: [[0, 0], [0, 5], [32, 5, 6], [34.5, 33, 3], [47, 33, 3], [50, 0]]
billet: { diameter: 62, temperature: 1150, allowance: 0.05 }
