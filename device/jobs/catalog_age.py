"""When the catalog was last brought up to date."""

from device.data.catalog.lookup import Catalog
from device.sources import all_exports
from device.sources.kinds import Topic


def updated_at(catalog: Catalog) -> float | None:
    """The Unix time of the last food import or, if there was none, of any import."""
    times = catalog.import_times()
    food = [each.source for each in all_exports() if each.topic is Topic.FOOD]
    return max([times[each] for each in food if each in times] or times.values(), default=None)
