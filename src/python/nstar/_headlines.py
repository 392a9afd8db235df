"""A result in one line, for its repr."""

from collections import Counter

from ._records import Record


def headline(result: Record) -> str:
    parts = [_answer(result)]
    if result.run.interrupted:
        parts.append("cut short")
    if result.warnings:
        parts.append(_counted(len(result.warnings), "warning"))
    return "; ".join(parts)


def _answer(result: Record) -> str:
    match result.command:
        case "optimize" if result.best is None:
            return "no setting was found to meet the constraints"
        case "optimize":
            settings = [f"{path} = {value}" for path, value in result.best.settings.items()]
            return ", ".join([*settings, _figures(result.best)])
        case "evaluate":
            return _figures(result)
        case "compare":
            return _statuses(result.variants, "variant")
        case "sweep":
            return _statuses(result.rows, "row")
        case "transient":
            return _statuses(result.times, "time")
        case "plan":
            return _staffing(result)
        case "fit":
            best = {fit.section: fit.type for fit in reversed(result.fits)}
            return ", ".join(f"{section} {best[section]}" for section in sorted(best)) or "no fit"
    return f"load {result.load:.4g}" if isinstance(result.load, float | int) else "valid"


def _figures(row: Record) -> str:
    shown = [name for name in ("cost_rate", "mean_wait") if name in row.metrics and row.metrics[name].high != 0]
    return ", ".join([row.status, *(f"{name} {row.metrics[name]}" for name in shown)])


def _statuses(rows: list[Record], noun: str) -> str:
    counts = Counter(row.status for row in rows)
    return f"{_counted(len(rows), noun)} ({', '.join(f'{count} {status}' for status, count in counts.items())})"


def _staffing(plan: Record) -> str:
    servers = [interval.servers for interval in plan.intervals if not interval.get("closed")]
    if len(servers) <= 1:
        return ", ".join([plan.status, *(_counted(count, "server") for count in servers)])
    return f"{plan.status}, {min(servers)} to {max(servers)} servers in {len(servers)} intervals"


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
