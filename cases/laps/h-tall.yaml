# The preform's web is too thin beside its rim. The finisher pushes a step along the web, and the step folds over.
format: 1
name: Tall H-section that laps
analysis: axisymmetric
symmetry: [axis, midplane]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline: [[0, 0], [0, 5], [32, 5, 6], [34.5, 33, 3], [47, 33, 3], [50, 0]]
billet: { diameter: 62, temperature: 1150, allowance: 0.05 }
stages:
  - name: preform
    upper: { spline: { span: [0, 56], start: [9, 9.44, 10.24, 10.58, 11.28, 20.13, 32.43, 33.21, 26.08, 25.7] } }
  - { name: finish, upper: { profile: finisher } }
