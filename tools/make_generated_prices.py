"""Write data/generated_prices.csv: five years of invented weekly prices for 45 invented stocks."""

from pathlib import Path

import numpy as np
import pandas as pd

import ccpso_lite as cc

TITLE = "Generated prices of invented stocks; not market data"


def generated_prices() -> pd.DataFrame:
    market = cc.practice_market(45)
    growth = np.vstack([np.ones(market.n), 1 + cc.simulate_returns(market, 260)]).cumprod(axis=0)
    fridays = pd.date_range("2020-01-03", periods=len(growth), freq="W-FRI", name="Date")
    return pd.DataFrame(100 * growth, fridays, list(market.names))


if __name__ == "__main__":
    table = generated_prices().to_csv(float_format="%.2f", lineterminator="\n")
    path = Path(__file__).resolve().parent.parent / "data" / "generated_prices.csv"
    path.write_text(f"{TITLE}\n{table}", encoding="utf-8", newline="\n")
