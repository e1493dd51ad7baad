format: 1
case: dish.yaml
vary: { friction.m: [0.1, 0.3, 5] }
