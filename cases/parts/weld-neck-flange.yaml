format: 1
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [0, 6],
      [44, 6, 10],
      [50, 72, 4],
      [62, 72, 4],
      [63, 58, 10],
      [76, 16, 10],
      [116, 16, 4],
      [118, 0],
      [116, -14, 4],
      [48, -14, 4],
      [46, -6, 6],
      [0, -6],
    ]
billet: { temperature: 1150 }
