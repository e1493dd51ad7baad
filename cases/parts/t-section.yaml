format: 1
analysis: plane-strain
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline: [[0, 45], [5, 45, 2.5], [8, 6, 7], [44, 6, 2], [45, 0], [44, -5, 2], [0, -5]]
billet: { temperature: 1150 }
