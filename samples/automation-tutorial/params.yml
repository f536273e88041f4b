A:
  apple: 1
B:
  orange: 2
  fig: 3
