"""What the tests of the price-file reader share."""

import io

import numpy as np
import pandas as pd
import pytest


def upload(content, name="mine.csv"):
    """An upload of text, bytes or a table; of a list of these, one upload each."""
    if isinstance(content, list):
        return [upload(part, f"{i}.csv") for i, part in enumerate(content)]
    if isinstance(content, pd.DataFrame | pd.Series):
        content = content.to_csv()
    stream = io.BytesIO(content.encode() if isinstance(content, str) else content)
    stream.name = name
    return stream


def same(frame, right, atol=0):
    assert list(frame.columns) == list(right.columns)
    assert list(frame.index) == list(right.index)
    np.testing.assert_allclose(frame, right, atol=atol)


def notes(frame):
    return "\n".join(frame.attrs["notes"])


def refusal(function, *arguments, **options):
    with pytest.raises(ValueError) as caught:
        function(*arguments, **options)
    return str(caught.value)
