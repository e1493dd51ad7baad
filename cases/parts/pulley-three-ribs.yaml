format: 1
analysis: axisymmetric
symmetry: [axis, midplane]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [0, 0],
      [0, 24],
      [14, 24, 3],
      [16, 4, 5],
      [42, 4, 5],
      [44, 18, 2.5],
      [52, 18, 2.5],
      [54, 4, 5],
      [80, 4, 5],
      [82, 22, 3],
      [96, 22, 3],
      [98, 0],
    ]
billet: { temperature: 1150 }
