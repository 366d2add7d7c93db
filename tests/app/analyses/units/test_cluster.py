"""`kotaisu batch --scheduler` against a real Dask scheduler and two worker processes, all on 127.0.0.1."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path

import pytest
from distributed import Client

from app.analyses.units import cluster
from app.jobs.checks import stored_checks
from app.presets import load_example, settings_to_toml
from tests.app.command_line import kotaisu
from tests.joint_fits import landscape, request
from tests.simulated_units import write_csv

LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


@pytest.fixture(scope="module")
def dask(tmp_path_factory):
    folder, started = tmp_path_factory.mktemp("dask"), []
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[4])}

    def start(*arguments):
        command = [sys.executable, "-m", "dask", *arguments, *LOOPBACK]
        started.append(subprocess.Popen(command, cwd=folder, env=environment))

    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    try:
        start("scheduler", "--port", str(port))
        with Client(f"tcp://127.0.0.1:{port}", timeout=300, set_as_default=False) as client:
            for _ in range(2):
                start("worker", client.scheduler.address, "--no-nanny", "--nthreads", "1")
            client.wait_for_workers(2, timeout=300)
            yield client
    finally:
        for process in started:
            process.kill()
            process.wait()


@pytest.fixture
def batch(store, towns, tmp_path):
    def run(address, *options):
        table, truth = towns
        deer = load_example("hyogo-deer").settings
        prior = deer.anchor.prior.scaled(truth.loc[2010].sum() / deer.anchor.prior.median)
        # Too short to converge, which also spares the checks their refits.
        sampling = deer.sampling.replace(chains=2, draws=100, tune=200, extensions=0)
        settings = deer.replace(anchor=deer.anchor.replace(prior=prior), sampling=sampling)
        (tmp_path / "shared.toml").write_text(settings_to_toml(settings), encoding="utf-8")
        files = (write_csv(table, tmp_path / "towns.csv"), "--settings", tmp_path / "shared.toml")
        return kotaisu("batch", *files, "--scheduler", address, "--json", "--lang", "en", *options)

    return run


def tasks_by_worker(dask):
    return list(dask.run(lambda dask_worker: dask_worker.state.executed_count).values())


def test_two_workers_fit_and_check_the_units_and_the_results_are_kept_here(dask, batch, store, towns):
    result = batch(dask.scheduler.address, "--checks")
    assert result.status == 0, result.err
    printed = json.loads(result.out)
    for name, truth in towns[1].items():
        unit = printed["units"][name]
        assert unit["population"]["2011"]["q025"] < truth[2011] < unit["population"]["2011"]["q975"]
        assert store.fits.has(unit["id"])
        assert stored_checks(store, unit["id"]).verdict == unit["verdict"] == "fail"
    assert "have not converged" in printed["warnings"][0]

    done = tasks_by_worker(dask)
    assert len(done) == 2
    assert all(done)
    assert json.loads(batch(dask.scheduler.address, "--checks").out) == printed
    assert tasks_by_worker(dask) == done


def test_each_region_is_a_joint_fit_on_a_worker_and_their_total_is_checked(dask, store, tmp_path):
    settings, table = request()[1], landscape().table.reset_index()
    short = settings.replace(sampling=settings.sampling.replace(draws=20, tune=40))
    (tmp_path / "s.toml").write_text(settings_to_toml(short), encoding="utf-8")
    table.insert(1, "地域", (["北部"] * 4 + ["南部"] * 8) * 10)
    table.to_csv(tmp_path / "meshes.csv", float_format="%.10g", index=False)
    files, before = (tmp_path / "meshes.csv", "--settings", tmp_path / "s.toml"), tasks_by_worker(dask)
    result = kotaisu("batch", *files, "--joint", "--checks", "--scheduler", dask.scheduler.address, "--json")
    fit = store.fits.get(json.loads(result.out)["id"])
    assert fit.pooled("region_movement").shape[1] == 2
    assert sum(tasks_by_worker(dask)) == sum(before) + 3  # two fits, and the checks
    assert stored_checks(store, fit.id).verdict == "fail"


def test_a_worker_with_another_release_fits_nothing(dask, batch, monkeypatch):
    monkeypatch.setattr(cluster, "version", lambda package: "99.0")
    result = batch(dask.scheduler.address)
    assert result.status == 1
    assert result.err.count("Install the same version") == 4


def test_a_scheduler_that_does_not_answer_is_a_clear_refusal(batch, monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 1)
    with socket.socket() as silent:
        silent.bind(("127.0.0.1", 0))
        result = batch(f"tcp://127.0.0.1:{silent.getsockname()[1]}")
    assert result.status == 2
    assert "cannot be reached" in result.err


def test_without_the_extra_it_says_how_to_install_it(batch, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    result = batch("never used")
    assert result.status == 2
    assert "kotaisu[dask]" in result.err
