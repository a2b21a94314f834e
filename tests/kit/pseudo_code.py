"""The paper's Algorithms 2 and 3 and the mixed swarm, a scalar at a time, sharing only the dice."""

import numpy as np

from ccpso_lite import Dice

F = np.float32


def h(x, k, order):
    winners = sorted(order, key=lambda j: -x[j])[:k]
    return [F(j in winners) for j in range(len(x))]


def steps(f, n, k, variant, c, particles, iterations, seed, bounds, ties, draws, w=0.4):
    """Yields x, v, the personal bests, the swarm's best and its value, at iterations 0…T."""
    dice, sparse = Dice(seed), variant == "sv"
    shuffled = dice.order(n).tolist()
    order = shuffled if ties == "random" else list(range(n))
    x, v = ([list(row) for row in table] for table in dice.start(particles, n))

    def worth(position):
        return f(h(position, k, order))

    def seen(position):
        return h(position, k, order) if variant == "mixed" else list(position)

    if sparse:
        x = [h(row, k, order) for row in x]
    local = [seen(row) for row in x]
    g = list(max(local, key=worth))
    yield x, v, local, g, worth(g)

    for t in range(1, iterations + 1):
        c1 = c2 = c
        if c == "varying":
            c1 = (0.5 - 2.5) * (t / iterations) + 2.5
            c2 = (2.5 - 0.5) * (t / iterations) + 0.5
        shape = (particles, n if draws == "coordinate" else 1)
        r1, r2 = dice.roll(shape), dice.roll(shape)
        fresh = dice.roll((particles, n)) if bounds == "redraw" else None
        for i in range(particles):
            here = seen(x[i])
            for j in range(n):
                d = j if draws == "coordinate" else 0
                speed = (
                    F(w) * v[i][j]
                    + F(c1) * r1[i, d] * (local[i][j] - here[j])
                    + F(c2) * r2[i, d] * (g[j] - here[j])
                )
                v[i][j] = min(max(speed, F(-1)), F(1))
                moved = x[i][j] + v[i][j]
                if moved < 0 or moved > 1:
                    wall = F(moved > 1)
                    if bounds == "clip":
                        moved = wall
                    elif bounds == "reflect":
                        moved = F(2) * wall - moved
                    else:
                        moved = fresh[i, j]
                x[i][j] = moved
        if sparse:
            x = [h(row, k, order) for row in x]
        for i in range(particles):
            if worth(x[i]) > worth(local[i]):
                local[i] = seen(x[i])
            if worth(local[i]) > worth(g):
                g = list(local[i])
        yield x, v, local, g, worth(g)
