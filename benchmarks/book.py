"""How closely the book's pictures follow their sliders, and what they cost to fetch.

python benchmarks/book.py [SITE] [--mbit 10]

Build the site first. Each panel is scrolled into view on a phone's screen, over a slowed network.
After a second, every slider is stepped through its stops, five steps a second.
"""

import argparse
import statistics
import sys
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests" / "kit"))

from site_visitor import visiting  # type: ignore[import-not-found]  # noqa: E402

LATENCY = 40  # milliseconds

# From a slider's event to the first frame after its picture is decoded.
MOVES = """async panel => {
    const image = panel.querySelector("img"), waits = [];
    const rest = time => new Promise(done => setTimeout(done, time));
    panel.closest("details")?.setAttribute("open", "");
    panel.scrollIntoView({behavior: "instant"});
    await rest(1000);
    for (const input of panel.querySelectorAll("[data-stops]")) {
        const start = Number(input.value), stops = JSON.parse(input.dataset.stops).length;
        for (let step = 1; step <= stops; step++) {
            const moved = performance.now();
            input.value = (start + step) % stops;
            input.dispatchEvent(new Event("input", {bubbles: true}));
            await image.decode();
            await new Promise(requestAnimationFrame);
            waits.push((performance.now() - moved) / 1000);
            await rest(200);
        }
    }
    return waits;
}"""
PICTURES = "panel => JSON.parse(panel.querySelector('script').textContent).filter(Boolean)"


def opened(visitor: Any, name: str, mbit: float) -> tuple[Any, float]:
    """The page, and the megabytes that it fetched in opening."""
    network = visitor.context.new_cdp_session(visitor.page)
    speed = {"downloadThroughput": mbit * 1e6 / 8, "uploadThroughput": -1, "latency": LATENCY}
    network.send("Network.enable")
    network.send("Network.emulateNetworkConditions", {"offline": False, **speed})
    visitor.server.sizes.clear()
    page = visitor.read(name)
    page.wait_for_load_state("networkidle")
    return page, sum(visitor.server.sizes) / 1e6


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("site", nargs="?", type=Path, default=ROOT / "site")
    parser.add_argument("--mbit", type=float, default=10, help="the network's speed")
    args = parser.parse_args()
    pages = [p for p in args.site.glob("notebooks/**/*.html") if b"data-stops" in p.read_bytes()]
    if not pages:
        parser.error(f"No panel moves in {args.site}. Build it with: python3 run.py site")

    print("| Page | Opening, MB | Settings | All of them, MB | Median move, s | Slowest, s |")
    print("|---|--:|--:|--:|--:|--:|")
    with visiting(args.site) as new_visitor:
        for path in sorted(pages):
            visitor = new_visitor(viewport={"width": 390, "height": 740})
            page, opening = opened(visitor, path.relative_to(args.site).as_posix(), args.mbit)
            for panel in page.locator(".panel").all():
                files = [args.site / "figures" / p["phone"][0] for p in panel.evaluate(PICTURES)]
                size = sum(file.stat().st_size for file in files) / 1e6
                waits = panel.evaluate(MOVES)
                times = f"{statistics.median(waits):.3f} | {max(waits):.3f}"
                print(f"| {path.stem} | {opening:.2f} | {len(files)} | {size:.2f} | {times} |")
            visitor.context.close()


if __name__ == "__main__":
    main()
