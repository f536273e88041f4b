# Times are in seconds, and power is a part of the most that the heater gives.
Oven:
  gain: 250
  elementLag: 12
  airLag: 60
Programme:
  times: [0, 300]
  targets: [160, 100]
Controller:
  period: 0.5
  kp: 0.02
  ki: 0.0004
  kd: 0.15
Duct:
  delay: 3.2
