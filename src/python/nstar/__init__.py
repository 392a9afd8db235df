"""nstar finds how to run a queue at least cost: how many servers, and when to switch them on.

>>> import nstar
>>> nstar.optimize(nstar.example("n-policy")).best.settings["policy.N"]
7

`load` makes a scenario from a file, a text or a dict, and `trace`, `empirical` and `profile` put your data in one. Each
of the program's studies is a function of its name, and returns a `Result`.
"""

from . import _core
from ._commands import check, compare, evaluate, fit, optimize, plan, sweep, transient
from ._data import empirical, trace
from ._errors import InputError, NotSupported, StudyWarning
from ._examples import example, example_path
from ._profiles import profile
from ._records import Estimate, Record
from ._result import Interrupted, Result
from ._running import Progress
from ._scenario import Scenario, load

__version__: str = _core.version()

__all__ = [
    "Estimate",
    "InputError",
    "Interrupted",
    "NotSupported",
    "Progress",
    "Record",
    "Result",
    "Scenario",
    "StudyWarning",
    "check",
    "compare",
    "empirical",
    "evaluate",
    "example",
    "example_path",
    "fit",
    "load",
    "optimize",
    "plan",
    "profile",
    "sweep",
    "trace",
    "transient",
]

# A pickle names the module of its class, and only this one is sure to be in later releases.
for _public in __all__:
    globals()[_public].__module__ = __name__
