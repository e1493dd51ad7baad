# Cold forward extrusion of a steel rod by 30 % in area, through a cone of 15° half angle (Günay 1989).
# Billet, punch and container have one radius. The die stops at the end of its land, and is open there.
format: 1
name: Forward rod extrusion
analysis: axisymmetric
material: { law: swift, k: 704, prestrain: 0.01026, n: 0.235 }
friction: { law: coulomb, mu: 0.05 }
billet:
  outline: [[0, 4.864], [8.803, 4.864], [8.938, 5.464], [8.964, 5.864], [8.964, 16.264], [0, 16.264]]
stages:
  - name: extrude
    speed: 1
    upper: { profile: [[0, 8], [8.964, 8], [8.964, 22]], friction: { law: shear, m: 0 } }
    lower: { profile: [[7.5, -2], [7.5, 0, 3], [8.964, 5.464, 3], [8.964, 18]], open: true }
