format: 1
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [0, 45],
      [70, 45, 12],
      [95, 14, 40],
      [190, 12, 25],
      [200, 34, 8],
      [246, 34, 8],
      [250, 0],
      [246, -30, 8],
      [200, -30, 8],
      [192, -12, 20],
      [100, -14, 40],
      [75, -38, 12],
      [0, -38],
    ]
billet: { temperature: 1150 }
