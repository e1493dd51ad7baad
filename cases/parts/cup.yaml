format: 1
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline: [[0, -12], [26, -12, 8], [29, 38, 2], [39, 38, 2], [40, 32], [36, -22, 6], [0, -22]]
billet: { temperature: 1150 }
