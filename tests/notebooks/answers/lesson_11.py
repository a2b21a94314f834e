def design(swarms, walls="('clip', 'reflect', 'redraw')"):
    return f"design = [[*s, b] for s in {swarms} for b in {walls}]"


def loop(pulls="held", start="x", best="held", clip=".clip(-1, 1)", w=0.4):
    return f"""
def my_mixed(f, k, c, bounds, iterations, seed, particles=10):
    dice = cc.Dice(seed)
    order = dice.order(f.n)
    x, v = dice.start(particles, f.n)
    held = cc.top_k(x, k, order)
    bests = cc.Bests(held, f(held))
    for _ in range(iterations):
        r1, r2 = dice.roll(x.shape), dice.roll(x.shape)
        v = ({w} * v + c * r1 * (bests.p - {pulls}) + c * r2 * (bests.g - {pulls})){clip}
        x = cc.particles.inside_walls({start} + v, bounds, dice)
        held = cc.top_k(x, k, order)
        bests.update({best}, f(held))
    return bests.g_value
"""


def accept(rule):
    return f"import math\ndef accept(change, temperature, u):\n    return {rule}"


def value(rule):
    return f"def tested_value(tuning, test):\n    return {rule}"


RIGHT = {
    "ablation_design": [design("[(1, 1), (0, 0), (1, 0)]"), design("[(1, 0), (0, 1), (0, 0)]")],
    "mixed_swarm": [loop(), loop(pulls="cc.top_k(x, k, order)", best="held.astype(float)")],
    "annealing_rule": [
        accept("u < math.exp(min(0, change) / temperature)"),
        accept("change > temperature * math.log(u)"),
        accept("u < np.exp(change / temperature)"),
    ],
    "tested_value": [
        value("max(zip(np.median(tuning, axis=1), np.median(test, axis=1)))[1]"),
        value("pd.DataFrame(test).median(axis=1)[pd.DataFrame(tuning).median(axis=1).idxmax()]"),
    ],
}
WRONG = {
    "ablation_design": [
        design("[(1, 1), (0, 0), (1, 0), (0, 1)]"),
        design("[(1, 1), (0, 0), (0, 1)]"),
        design("[(1, 1), (0, 0), (1, 0)]", "['clip']"),
        "design = [sv_clip, cv_clip, (True, False, 'redraw')]",
        "design = ['sv', 'cv', 'mixed']",
        "design = 9",
    ],
    "mixed_swarm": [loop(pulls="x"), loop(start="held"), loop(best="x"), loop(clip="")],
    "annealing_rule": [
        accept("change > 0"),
        accept("change >= 0 or u > np.exp(change / temperature)"),
        accept("u < np.exp(-change / temperature)"),
        accept("change >= 0 or u < np.exp(change * temperature)"),
        accept("u < np.exp(-abs(change) / temperature)"),
    ],
    "tested_value": [
        value("np.median(test, axis=1).max()"),
        value("np.median(tuning, axis=1).max()"),
        value("np.median(test[tuning.mean(axis=1).argmax()])"),
        value("np.median(test[tuning.max(axis=1).argmax()])"),
    ],
}
SAYS = {
    "ablation_design": [
        (design("[(1, 1), (0, 0), (1, 0), (0, 1)]"), "After a reset"),
        (design("[(1, 1), (0, 0), (1, 0), (1, 0)]"), "more than once"),
    ],
    "mixed_swarm": [
        (loop(clip=""), "clip it"),
        (loop(w=0), "keeps a share"),
        (loop(pulls="x"), "Measure the pulls"),
        (loop(start="held"), "SV's reset"),
        (loop(best="x"), "A new best stores"),
        (loop(best="x", clip=""), "Compare each blank"),
    ],
    "annealing_rule": [
        (accept("change >= 0 or u > np.exp(change / temperature)"), "u is below"),
        (accept("change >= 0 or u < np.exp(-change / temperature)"), "no minus sign"),
        (accept("change >= 0 or u < np.exp(change * temperature)"), "Divide"),
    ],
    "tested_value": [
        (value("np.median(test, axis=1).max()"), "Which runs"),
        (value("np.median(tuning, axis=1).max()"), "tuning value"),
        (value("np.median(test[tuning.mean(axis=1).argmax()])"), "not the mean"),
    ],
}
