format: 1
analysis: axisymmetric
symmetry: [axis, midplane]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline: [[0, 0], [0, 5], [32, 5, 6], [34.5, 33, 3], [47, 33, 3], [50, 0]]
billet: { temperature: 1150 }
