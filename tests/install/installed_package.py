"""The main job through an installed package, which must load no library but its own: installed_package.py SCENARIO"""

import re
import subprocess
import sys
from pathlib import Path

import nstar

package = Path(nstar.__file__).resolve().parent
assert package.is_relative_to(Path(sys.prefix).resolve()), package
assert (package / "py.typed").exists()

assert nstar.optimize(nstar.load(sys.argv[1])).best.settings["policy.N"] == 7
# These need the carried solver and writer of workbooks, and the system's time zones.
plan = nstar.plan(nstar.example("call-centre-week"), method="steady")
assert plan.roster.cost > 0
plan.save("plan.xlsx")
assert nstar.check(nstar.example("keda-workers")).load > 0

OF_EVERY_SYSTEM = re.compile(r"lib(c|m|mvec|dl|rt|resolv|pthread|stdc\+\+|gcc_s)\.so")
for binary in (*package.glob("_core.*.so"), package / "bin" / "nstar"):
    listing = subprocess.run(["ldd", binary], capture_output=True, text=True, check=True).stdout
    libraries = dict(re.findall(r"(\S+) => (\S+)", listing))
    carried = {name for name, path in libraries.items() if Path(path).resolve().is_relative_to(package)}
    assert len(carried) >= 10, listing
    assert all(name.startswith("nstar-") for name in carried), listing
    assert all(map(OF_EVERY_SYSTEM.match, libraries.keys() - carried)), listing
