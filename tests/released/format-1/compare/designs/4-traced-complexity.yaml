format: 1
name: Shallow dish
analysis: axisymmetric
symmetry: [axis, midplane]
material: {law: power, k: 100, n: 0.2}
friction: {law: shear, m: 0.2}
part: {outline: [[0, 0], [0, 8], [8, 8, 10], [14, 9, 10], [18, 9], [18, 0]]}
billet: {diameter: 34, allowance: 0.02}
stages:
  - name: preform
    speed: 1
    upper:
      spline:
        points: 4
        span: [0, 24]
        start:
          - [0, 8.494968478293584]
          - [8, 8.289507469636817]
          - [16, 9.349984990141564]
          - [24, 9.502106589981176]
  - {name: finish, speed: 1, upper: {profile: [[0, 8], [8, 8, 10], [14, 9, 10], [30, 9]]}}
mesh: {refine: 0.1}
optimize: {objective: strain, fillTolerance: 2, maxSimulations: 2, constraints: {fit: false}}
