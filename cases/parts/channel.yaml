format: 1
analysis: plane-strain
symmetry: []
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [-41, 0],
      [-39, 32, 2],
      [-31, 32, 2],
      [-29, 3, 6],
      [29, 3, 6],
      [30.5, 20, 2],
      [39.5, 20, 2],
      [41, 0],
      [40.5, -5, 2],
      [-40.5, -5, 2],
    ]
billet: { temperature: 1150 }
