# The preform die pushes the billet's corner out into a lip, which folds over and ends on the tread.
format: 1
name: Railway wheel that laps
analysis: axisymmetric
symmetry: [axis]
material: C45
friction: { law: shear, m: 0.3 }
speed: 250
part:
  outline:
    [
      [0, 20],
      [70, 20, 20],
      [80, 110, 12],
      [135, 110, 15],
      [150, 40, 60],
      [370, -5, 50],
      [385, 70, 12],
      [455, 70, 12],
      [462, -35, 15],
      [490, -45, 8],
      [492, -58],
      [488, -72, 10],
      [385, -72, 12],
      [372, -35, 45],
      [155, 5, 60],
      [135, -80, 15],
      [80, -80, 12],
      [70, -10, 20],
      [0, -10],
    ]
billet: { diameter: 450, temperature: 1150, allowance: 0.05 }
stages:
  - name: preform
    upper:
      { spline: { span: [0, 551.04], start: [31.18, 51.45, 77.3, 45.07, 30.64, 23.47, 38.47, 51.66, 10.12, 8.84] } }
    lower:
      {
        spline:
          { span: [0, 551.04], start: [-28.32, -44.11, -62.23, -32.28, -28.96, -36.86, -53.3, -69.53, -70.23, -70.19] },
      }
  - { name: finish, upper: { profile: finisher }, lower: { profile: finisher } }
