# The preform's underside is too hollow. As the hollow closes on the finisher's pin, its edge folds over.
format: 1
name: Bevel gear blank that laps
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
billet: { diameter: 50, temperature: 1150, allowance: 0.05 }
stages:
  - name: preform
    upper:
      { spline: { span: [0, 50.96], start: [13.36, 13.55, 16.19, 22.04, 22.23, 20.29, 17.68, 14.88, 12.38, 12.22] } }
    lower:
      {
        spline:
          { span: [0, 50.96], start: [-10.36, -11.13, -17.63, -25.39, -20.77, -13.69, -10.55, -8.52, -7.18, -7.22] },
      }
  - { name: finish, upper: { profile: finisher }, lower: { profile: finisher } }
