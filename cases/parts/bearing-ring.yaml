format: 1
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline: [[40, 0], [42, 22, 2], [50, 22, 2], [52, 8, 5], [74, 6, 2], [75, 0], [74, -8, 2], [41, -8, 2]]
billet: { temperature: 1150 }
