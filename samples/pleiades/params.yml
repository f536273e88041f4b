# The Pleiades problem, from the Test Set for IVP Solvers
# (F. Mazzia and C. Magherini, University of Bari).
star1: { mass: 1, x: 3, y: 3, vx: 0, vy: 0 }
star2: { mass: 2, x: 3, y: -3, vx: 0, vy: 0 }
star3: { mass: 3, x: -1, y: 2, vx: 0, vy: 0 }
star4: { mass: 4, x: -3, y: 0, vx: 0, vy: -1.25 }
star5: { mass: 5, x: 2, y: 0, vx: 0, vy: 1 }
star6: { mass: 6, x: -2, y: -4, vx: 1.75, vy: 0 }
star7: { mass: 7, x: 2, y: 4, vx: -1.5, vy: 0 }
