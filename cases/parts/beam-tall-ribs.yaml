format: 1
analysis: plane-strain
symmetry: [axis, midplane]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline: [[0, 0], [0, 3], [30, 3, 6], [32, 28, 2], [39, 28, 2], [41, 0]]
billet: { temperature: 1150 }
