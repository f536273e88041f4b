heaviest_star:
  aliases: { mass: star7.mass }
  vectors:
    masses: { mass: [6.8, 6.9, 7, 7.1, 7.2] }
  sequences:
    vary_mass:
      solve: [masses]
