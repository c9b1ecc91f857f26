import numpy as np
import pandas as pd
import pytest


@pytest.fixture(scope="session")
def flows():
    """Signed rows with loops, repeats and both directions."""
    draw = np.random.default_rng(5)
    return np.column_stack([draw.integers(90, size=(6000, 2)), draw.choice([-2, 1, 5, 9], 6000)])


@pytest.fixture(scope="session")
def flows_file(flows, tmp_path_factory):
    path = tmp_path_factory.mktemp("flows") / "flows.csv"
    np.savetxt(path, flows, "%d", ",", header="src,dst,rating", comments="")
    return path


@pytest.fixture(scope="session")
def parquet_folder(flows, tmp_path_factory):
    folder = tmp_path_factory.mktemp("parts")
    for number, part in enumerate(np.array_split(flows, 3)):
        table = pd.DataFrame(part, columns=["src", "dst", "rating"])
        table.to_parquet(folder / f"part-{number}.parquet")
    return folder
