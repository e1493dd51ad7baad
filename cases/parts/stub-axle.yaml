format: 1
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [0, 70],
      [14, 70, 3],
      [17, 20, 8],
      [30, 18, 4],
      [32, 8, 5],
      [62, 8, 3],
      [63, 0],
      [62, -8, 3],
      [33, -8, 4],
      [32, -22, 3],
      [21, -22, 3],
      [19, -4, 5],
      [0, -4],
    ]
billet: { temperature: 1150 }
