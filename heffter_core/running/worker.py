"""The process that builds arrays for `audit --build`, so that a crash costs one set.

It reads a job and then batches of tasks from standard input, and answers for each task.
"""

from __future__ import annotations

import os
import pickle
import sys
from contextlib import suppress
from typing import NamedTuple

from heffter_core.foundation.errors import HeffterError, PluginError
from heffter_core.model.chain import Chain
from heffter_core.model.spec import Spec
from heffter_core.planning.builder import build_plan
from heffter_core.planning.planner import Planner
from heffter_core.registry.hooks import Effort
from heffter_core.registry.loading import from_recipe
from heffter_core.registry.registry import Recipe


class Job(NamedTuple):
    recipe: Recipe
    via: frozenset[str] | None


class Task(NamedTuple):
    spec: Spec
    # The chain that the audit counted on, as `names` gives it.
    chain: str


# None for a verified array; else the plugin to blame, if it is known, and the message.
Outcome = tuple[str, str] | None


def names(chain: Chain) -> str:
    return " ".join(step.plugin for step in chain.steps())


def attempt(planner: Planner, task: Task) -> Outcome:
    plan = planner.plan(task.spec)
    if plan.chain is None or names(plan.chain) != task.chain:
        problem = "The worker plans another chain: it must have the same heffter and plugins."
        return "", "\n".join([problem, *planner.registry.problems])
    try:
        build_plan(planner.registry, plan, Effort())
    except HeffterError as error:
        return error.plugin if isinstance(error, PluginError) else "", str(error)
    return None


def serve() -> None:
    # Plugins get neither pipe: what they print goes to standard error.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError, pickle.UnpicklingError):
        job: Job = pickle.load(requests)
        try:
            planner = Planner(from_recipe(job.recipe), job.via, search=False)
        except HeffterError as error:
            sys.exit(str(error))
        pickle.dump("ready", replies)
        while True:
            for task in pickle.load(requests):
                pickle.dump(attempt(planner, task), replies)
