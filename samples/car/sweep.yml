# Wears out the damper of each corner in turn, by its path.
worn_damper:
  aliases:
    front_left: front.left.strut.damping
    front_right: front.right.strut.damping
    rear_left: rear.left.strut.damping
    rear_right: rear.right.strut.damping
  vectors:
    front_left: { front_left: [500, 1000] }
    front_right: { front_right: [500, 1000] }
    rear_left: { rear_left: [500, 1000] }
    rear_right: { rear_right: [500, 1000] }
  sequences:
    front_left: { solve: [front_left] }
    front_right: { solve: [front_right] }
    rear_left: { solve: [rear_left] }
    rear_right: { solve: [rear_right] }
