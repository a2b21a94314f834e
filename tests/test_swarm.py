import dataclasses
import inspect
import itertools
import os
import random
import re
import subprocess
import sys
import tracemalloc
from types import ModuleType

import numpy as np
import pseudo_code
import pytest

import ccpso_lite as cc
from ccpso_lite.engines import Settings, running

SWARMS = {"sv": cc.sv_pso, "cv": cc.cv_pso, "mixed": cc.mixed_pso}
EACH = pytest.mark.parametrize("solver", SWARMS.values())
SMALL = {"particles": 20, "iterations": 20}


@pytest.fixture(params=["plain", "numpy", "numba"])
def engine(request):
    if request.param == "numba":
        pytest.importorskip("numba", reason="the fast engine needs numba")
    return request.param


@pytest.mark.parametrize("variant", SWARMS)
@pytest.mark.parametrize("bounds", ["clip", "reflect", "redraw"])
@pytest.mark.parametrize(
    ("c", "ties", "draws", "market"),
    [
        (2.0, "random", "coordinate", cc.practice_market(13)),
        ("varying", "first", "coordinate", cc.stylized_market(4, n=13)),
        (1.5, "random", "particle", cc.stylized_market(4, n=13)),
    ],
)
def test_every_step_matches_the_pseudo_code(variant, engine, bounds, c, ties, draws, market):
    utility, frames = cc.MeanVariance(market), []
    options = {"c": c, "bounds": bounds, "ties": ties, "draws": draws}
    options |= {"particles": 5, "iterations": 12, "seed": 3}
    result = SWARMS[variant](utility, 4, engine=engine, watch=frames.append, **options)
    literal = pseudo_code.steps(utility, 13, 4, variant, **options)
    for frame, best, state in zip(frames, result.history, literal, strict=True):
        for ours, theirs in zip((frame.x, frame.v, frame.p, frame.g, best), state, strict=True):
            assert np.array_equal(ours, theirs)
        assert np.array_equal(frame.values, utility(frame.held))
    assert [frame.iteration for frame in frames] == list(range(13))
    assert result.spent.tolist() == list(range(5, 70, 5))


def random_cases(count):
    rng = random.Random(0)
    for seed in range(count):
        n = rng.choice([1, 2, 7, 40, 300])
        k = rng.choice([1, n, rng.randint(1, n)])
        market = cc.stylized_market(k, n) if seed % 3 else cc.practice_market(n, seed)
        options = {
            "c": rng.choice([0, 1.5, 2, 4, "varying", (0.5, 2)]),
            "w": rng.choice([0, 0.4, 0.4, 0.9]),
            "bounds": rng.choice(["clip", "reflect", "redraw"]),
            "draws": rng.choice(["coordinate", "particle"]),
            "particles": rng.choice([1, 9, 150]),
            "iterations": rng.choice([0, 15, 140]),
            "seed": seed,
        }
        yield cc.MeanVariance(market), k, options


@EACH
def test_the_value_is_the_selections(solver):
    for utility, k, options in random_cases(30):
        result = solver(utility, k, **options)
        assert len(result.selection) == k and (np.diff(result.selection) > 0).all()
        assert result.value == utility.of(result.selection) == result.history[-1]
        assert len(result.history) == options["iterations"] + 1
        assert (np.diff(result.history) >= 0).all()


@EACH
def test_the_engines_agree(solver):
    pytest.importorskip("numba", reason="the fast engine needs numba")
    for utility, k, options in random_cases(60):
        slow, fast = (solver(utility, k, engine=e, **options) for e in ("numpy", "numba"))
        assert np.array_equal(slow.history, fast.history), options
        assert np.array_equal(slow.selection, fast.selection), options


@EACH
def test_the_tuned_engine_agrees_with_the_plain_loop(solver):
    for utility, k, options in random_cases(15):
        plain, tuned = (solver(utility, k, engine=e, **options) for e in ("plain", "numpy"))
        assert np.array_equal(plain.history, tuned.history), options
        assert np.array_equal(plain.selection, tuned.selection), options


def test_the_plain_engine_is_the_loop_that_students_read(utility, monkeypatch):
    monkeypatch.setattr(cc.swarm, "velocity", lambda v, *_: 0 * v)
    assert len(set(cc.cv_pso(utility, 5, engine="plain", **SMALL).history)) == 1
    assert len(set(cc.cv_pso(utility, 5, engine="numpy", **SMALL).history)) > 1


def edited_swarm(new_line):
    """swarm.py as it is after a learner has changed step 4, and the call that its comment gives."""
    source = inspect.getsource(cc.swarm)
    edited = ModuleType("ccpso_lite.edited")
    edited.__package__ = "ccpso_lite"
    exec(source.replace('held if variant == "sv" else x  # 4.', f"{new_line}  #"), vars(edited))
    return edited, re.search(r"# .*(cc\.cv_pso\(.*\))", source)[1]


def test_the_advice_beside_the_one_line_runs_a_learners_edit(utility):
    edited, advice = edited_swarm("x * held")
    before, after = (eval(advice, {"cc": swarm, "utility": utility}) for swarm in (cc, edited))
    assert not np.array_equal(before.history, after.history)


def test_an_edited_sv_is_not_stopped_by_a_proof_that_no_longer_holds(utility):
    edited, _ = edited_swarm("held if t < 30 else 1 / 0")
    with pytest.raises(ZeroDivisionError):  # a lone particle is frozen from the start
        edited.sv_pso(utility, 5, particles=1, iterations=40, engine="plain")


@EACH
def test_a_wall_rule_of_your_own(solver, utility):
    def redraw(x, dice):
        return np.where((x >= 0) & (x <= 1), x, dice.roll(x.shape))

    for size in (SMALL, {"particles": 1, "iterations": 99}):  # a lone SV particle looks frozen
        own, ours = (solver(utility, 5, bounds=rule, **size) for rule in (redraw, "redraw"))
        assert np.array_equal(own.history, ours.history)
    with pytest.raises(ValueError, match="Leave engine out"):
        solver(utility, 5, bounds=redraw, engine="numpy")


def test_the_defaults_are_the_papers_but_the_mixed_swarm_redraws(utility):
    paper = {"c": 2, "w": 0.4, "ties": "random", "draws": "coordinate", "seed": 0}
    for name, solver in SWARMS.items():
        frames = []
        solver(utility, 5, watch=frames.append, **SMALL)
        bounds = "redraw" if name == "mixed" else "clip"
        solver(utility, 5, watch=frames.append, bounds=bounds, **paper, **SMALL)
        assert np.array_equal(frames[20].v, frames[-1].v)
    assert cc.sv_pso(utility, 5).evaluations == 1000 * 1001
    row = cc.run_experiment({"": utility}, "mixed", 5, seeds=1, jobs=1, progress=False, **SMALL)
    assert row["gain_values"][0] == tuple(np.unique(cc.mixed_pso(utility, 5, **SMALL).history))


@EACH
def test_help_shows_every_argument_with_its_default_and_meaning(solver):
    parameters = inspect.signature(solver).parameters
    defaults = {name: one.default for name, one in list(parameters.items())[2:]}
    walls = {"bounds": "redraw"} if solver is cc.mixed_pso else {}
    assert defaults == dataclasses.asdict(Settings()) | walls
    assert all(f"\n{name}: " in inspect.getdoc(solver) for name in parameters)


def test_the_loop_that_students_read_still_flies_the_mixed_swarm(utility):
    dice, settings = cc.Dice(0), Settings(bounds="redraw", **SMALL)
    flight = cc.swarm.fly(utility, 5, "mixed", settings, dice, dice.order(30))
    assert [swarm.g_value for swarm in flight] == list(cc.mixed_pso(utility, 5, **SMALL).history)


@pytest.mark.parametrize("astray", [None, "x", "p"])
def test_a_swarm_is_frozen_only_if_every_position_and_memory_is_at_the_best(astray):
    """Any three of the first six stocks are worth the same, so the values cannot tell."""
    utility = cc.MeanVariance(cc.stylized_market(6, n=10))
    x = cc.indicator([[0, 1, 2]] * 4, 10)
    swarm = cc.particles.Swarm(x, 0 * x, utility(x))
    if astray:
        getattr(swarm, astray)[3] = cc.indicator([3, 4, 5], 10)
    assert running._frozen(swarm, utility, Settings()) == (astray is None)


def test_stopping_a_frozen_swarm_changes_nothing(monkeypatch):
    verdicts, frozen = [], running._frozen
    for utility, k, options in random_cases(40):
        monkeypatch.setattr(
            running, "_frozen", lambda *a: verdicts.append(frozen(*a)) or frozen(*a)
        )
        quick = cc.sv_pso(utility, k, **options)
        monkeypatch.setattr(running, "_frozen", lambda *a: False)
        full = cc.sv_pso(utility, k, **options)
        assert np.array_equal(quick.history, full.history), options
        assert np.array_equal(quick.selection, full.selection), options
    assert sum(verdicts) >= 10


@pytest.mark.parametrize("options", [{"w": 0.95}, {"bounds": "redraw"}])
def test_a_lone_particle_that_can_still_move_is_not_stopped(utility, options):
    runs = [cc.sv_pso(utility, 5, particles=1, iterations=30, seed=s, **options) for s in range(5)]
    assert any(run.value > run.history[0] for run in runs)


@EACH
def test_small_cases_agree_with_brute_force(solver):
    """Of 15,504 portfolios, a swarm that never moved would see 1 in 150, and guessing 1 in 6."""
    hits = 0
    for seed in range(20):
        utility = cc.MeanVariance(cc.practice_market(20, seed))
        everything = np.array(list(itertools.combinations(range(20), 5)))
        result = solver(utility, 5, c="varying", particles=100, iterations=29, seed=seed)
        hits += result.value == utility.of(everything).max()
    assert hits >= 12


def test_moving_the_good_assets_does_not_change_accuracy():
    def accuracies(solver, good, ties):
        utility = cc.MeanVariance(cc.Market(0.03 * cc.indicator(good, 100), 0.0225 * np.eye(100)))
        runs = [solver(utility, 10, ties=ties, seed=seed, **SMALL) for seed in range(60)]
        return np.array([np.isin(run.selection, good).mean() for run in runs])

    def standard_errors_apart(solver, ties):
        first, last = (accuracies(solver, good, ties) for good in (range(10), range(90, 100)))
        return (first.mean() - last.mean()) / np.sqrt((first.var() + last.var()) / 60)

    for solver in (cc.sv_pso, cc.cv_pso):
        assert abs(standard_errors_apart(solver, "random")) < 3
    assert standard_errors_apart(cc.cv_pso, "first") > 3  # so this test can see a leak


@EACH
def test_a_learners_function_gives_the_same_run(solver, utility, engine):
    def mine(x):
        values = utility(x)
        x[:] = 7  # scribbling on the argument must not reach the swarm
        return list(values)

    own = solver(mine, 4, n=30, engine=engine, **SMALL)
    assert np.array_equal(own.history, solver(utility, 4, **SMALL).history)


@pytest.mark.parametrize("solver", [*SWARMS.values(), cc.annealing])
def test_a_search_that_finds_nothing_allowed_says_so(solver):
    options = {"evaluations": 99} if solver is cc.annealing else SMALL
    with pytest.warns(UserWarning, match="every candidate scored -inf"):
        solver(lambda x: np.full(len(x), -np.inf), 3, n=8, **options)


@EACH
def test_seeds_decide_and_global_state_is_untouched(solver, engine, utility):
    before = np.random.get_state()[1].copy(), random.getstate()  # noqa: NPY002
    a, b, c = (solver(utility, 5, seed=seed, engine=engine, **SMALL).history for seed in (1, 1, 2))
    assert np.array_equal(a, b) and not np.array_equal(a, c)
    assert np.array_equal(before[0], np.random.get_state()[1])  # noqa: NPY002
    assert before[1] == random.getstate()


def test_the_dice_are_uniform_and_independent():
    r = cc.Dice(0).roll((50_000, 4))
    assert r.min() >= 0 and r.max() < 1
    assert np.abs(np.histogram(r, 10, (0, 1))[0] / r.size - 0.1).max() < 0.003
    assert np.abs(np.corrcoef(r.T) - np.eye(4)).max() < 0.02


def test_no_iteration_is_kept(utility):
    def peak(iterations):
        tracemalloc.start()
        cc.cv_pso(utility, 5, particles=300, iterations=iterations)
        size = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return size

    assert peak(400) < 1.2 * peak(10)


@pytest.mark.parametrize(
    ("k", "options", "message"),
    [
        (0, {}, "from 1 to 30"),
        (31, {}, "from 1 to 30"),
        (2.5, {}, "whole number"),
        (3, {"c": "vary"}, "'varying'"),
        (3, {"c": np.nan}, "c must be a finite number"),
        (3, {"w": -1}, "w must be"),
        (3, {"particles": 0}, "particles must be"),
        (3, {"seed": -1}, "seed must be"),
        (3, {"bounds": "wrap"}, "'clip', 'reflect', 'redraw'"),
        (3, {"ties": "last"}, "ties must be"),
        (3, {"draws": "once"}, "draws must be"),
        (3, {"engine": "gpu"}, "engine must be"),
        (3, {"w": 1e7}, "below a million"),
        (3, {"n": 31}, "Leave n out"),
        (3, {"particle": 5}, "no setting called 'particle'"),
    ],
)
def test_bad_settings_are_named(utility, k, options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        cc.cv_pso(utility, k, **options)


@pytest.mark.parametrize("solver", [cc.sv_pso, cc.cv_de, cc.swap_search, cc.greedy])
@pytest.mark.parametrize(
    ("objective", "n", "message"),
    [
        (lambda x: x.sum(), 8, "axis=1"),
        (lambda x: x, 8, "returned shape"),
        (lambda x: np.full(len(x), np.nan), 8, "NaN"),
        (lambda x: None, 8, "returned nothing"),
        (lambda x: x.sum(axis=1), None, "add n="),
        (cc.practice_market(8), None, "MeanVariance"),
    ],
)
def test_bad_objectives_are_named(solver, objective, n, message):
    with pytest.raises((ValueError, TypeError), match=message):
        solver(objective, 3, n=n)


def test_everything_works_without_numba():
    code = """if True:
        import sys; sys.modules["numba"] = None
        import ccpso_lite as cc
        from ccpso_lite import engines
        utility = cc.MeanVariance(cc.practice_market())
        print(engines.warm_up(), len(cc.sv_pso(utility, 5).selection))
        cc.sv_pso(utility, 5, engine="numba")"""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert done.stdout.split() == ["False", "5"]
    assert "pip install numba" in done.stderr


@pytest.mark.parametrize("fault", ["damaged", "unwritable"])
def test_a_bad_numba_cache_falls_back_to_numpy_and_is_named(fault, tmp_path):
    pytest.importorskip("numba", reason="the fast engine needs numba")
    # The first kernel to load meets the fault, so that nothing has to be compiled whole.
    trouble = {
        "damaged": "c.IndexDataCacheFile._load_index = lambda self: pickle.loads(b'junk')",
        "unwritable": "c._CacheLocator.ensure_cache_path = lambda self: open(os.devnull + '/x')",
    }
    code = f"""if True:
        import os, pickle, numba.core.caching as c; {trouble[fault]}
        import ccpso_lite as cc
        utility = cc.MeanVariance(cc.practice_market())
        print(cc.engines.warm_up(), cc.sv_pso(utility, 5).value)
        cc.sv_pso(utility, 5, engine="numba")"""
    env = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, env=env)
    value = cc.sv_pso(cc.MeanVariance(cc.practice_market()), 5).value
    assert done.stdout.split() == ["False", str(value)]
    warning, error = done.stderr.split("Traceback", 1)
    assert "Going on with NumPy" in warning and tmp_path.name in warning and tmp_path.name in error


def test_classic_pso_takes_each_step_of_algorithm_1():
    frames, rng = [], np.random.default_rng(4)
    options = {"c": 1.5, "particles": 3, "iterations": 5, "seed": 4, "watch": frames.append}
    result = cc.pso(lambda x: -(x**2).sum(axis=1), 2, **options)
    x, v = rng.uniform(0, 1, (3, 2)), rng.uniform(-1, 1, (3, 2))
    assert len(frames) == len(result.history) == 6
    for frame in frames:
        assert np.allclose(frame.x, x) and np.allclose(frame.v, v)
        r1, r2 = rng.random((2, 3, 2))
        v = np.clip(0.4 * v + 1.5 * r1 * (frame.p - x) + 1.5 * r2 * (frame.g - x), -1, 1)
        x = np.clip(x + v, 0, 1)


def test_classic_pso_finds_a_known_peak_and_reports_an_explosion():
    def bowl(x):
        return -((x - [0.2, 0.9, 1.4]) ** 2).sum(axis=1)

    options = {"c": 1.5, "w": 0.6, "particles": 40, "iterations": 150}
    assert cc.pso(bowl, 3, **options).position == pytest.approx([0.2, 0.9, 1], abs=1e-5)
    assert cc.pso(bowl, 3, bounds=None, **options).position[2] == pytest.approx(1.4)
    with pytest.raises(OverflowError, match="exploded"):
        cc.pso(bowl, 3, w=3, particles=5, bounds=None)


def test_a_trace_measures_what_a_watcher_sees(utility):
    frames = []
    cc.cv_pso(utility, 5, watch=frames.append, **SMALL)
    run = cc.trace(cc.cv_pso, utility, 5, **SMALL)
    assert run.diversity.tolist() == [len(np.unique(f.held, axis=0)) for f in frames]
    assert np.array_equal(utility(run.leader), run.result.history)
    assert run.holdings.sum(axis=1) == pytest.approx(5)
    assert run.accuracy(run.result.selection)[-1] == 1
