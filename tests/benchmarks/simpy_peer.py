"""The five servers under the N-policy in SimPy, as a user of it would write them. Prints ns a customer, and E(W)."""

import random
import sys
import time
from collections.abc import Generator
from typing import Any

import simpy

THRESHOLD = 7
Process = Generator[Any, Any, None]


class Station:
    def __init__(self, env: simpy.Environment, load: float) -> None:
        self.env = env
        self.load = load
        self.servers = simpy.Resource(env, capacity=5)
        self.switched_on = env.event()
        self.present = 0
        self.total_wait = 0.0

    def customer(self) -> Process:
        arrival = self.env.now
        self.present += 1
        if self.present >= THRESHOLD and not self.switched_on.triggered:
            self.switched_on.succeed()
        yield self.switched_on
        with self.servers.request() as turn:
            yield turn
            self.total_wait += self.env.now - arrival
            yield self.env.timeout(random.uniform(0, 10 * self.load))
        self.present -= 1
        if self.present == 0:
            self.switched_on = self.env.event()

    def arrivals(self, customers: int) -> Process:
        for _ in range(customers):
            yield self.env.timeout(random.gammavariate(1 / 2.25, 2.25))
            self.env.process(self.customer())


def main() -> None:
    customers = int(sys.argv[1])
    random.seed(1)
    start = time.perf_counter()
    station = Station(simpy.Environment(), float(sys.argv[2]))
    station.env.process(station.arrivals(customers))
    station.env.run()
    print((time.perf_counter() - start) * 1e9 / customers, station.total_wait / customers)


if __name__ == "__main__":
    main()
