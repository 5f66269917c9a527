"""Compares this machine's Dask and Python with a cluster's."""

import asyncio
from typing import Any


def versions_of(process: Any) -> dict[str, str]:
    packages = process.get("packages", {})
    # Dask sends compiled code, which suits every Python of the same minor version.
    return {"Dask": str(packages.get("distributed", "of an unknown version")),
            "Python": ".".join(str(packages.get("python", "of an unknown version")).split(".")[:2])}


def version_differences(versions: Any) -> list[str]:
    """`versions` is what Client.get_versions() returns."""
    ours = versions_of(versions["client"])
    others = [("the scheduler", versions["scheduler"]),
              *((f"the worker {address}", found) for address, found in versions["workers"].items())]
    holders: dict[tuple[str, str], list[str]] = {}
    for holder, found in others:
        for product, version in versions_of(found).items():
            if version != ours[product]:
                holders.setdefault((product, version), []).append(holder)
    return [f"this machine has {product} {ours[product]}, but {names[0]}"
            + (f" and {len(names) - 1} more have" if len(names) > 1 else " has")
            + f" {product} {version}; every machine needs the same version"
            for (product, version), names in holders.items()]


def differences_from_scheduler(address: str) -> list[str]:
    """For a scheduler that a Client cannot talk to. Every version answers this one question."""
    import distributed

    async def ask() -> Any:
        async with distributed.rpc(address) as scheduler:
            return await scheduler.versions()

    try:
        return version_differences({"client": distributed.versions.get_versions(),
                                    "scheduler": asyncio.run(ask()), "workers": {}})
    except Exception:
        return []
