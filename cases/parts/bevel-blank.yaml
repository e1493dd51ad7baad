format: 1
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [0, 8],
      [12, 8, 3],
      [14, 22, 2],
      [24, 22, 3],
      [45, 4, 2],
      [45.5, 0],
      [44, -4, 2],
      [24, -12, 5],
      [22, -30, 3],
      [13, -30, 3],
      [11, -10, 3],
      [0, -10],
    ]
billet: { temperature: 1150 }
