"""The words that a store's sheet may use for its columns and its sides."""

from device.data.shop.places import Side
from device.sources.household.product_sheet import BARCODE_HEADINGS
from device.sources.sheets.header import Columns

PLACE = ("aisle", "side", "section", "shelf", "position")
COLUMNS = Columns(
    {
        "label": (
            *("shelflabel", "label", "labelcode", "shelfcode", "shelfbarcode", "shelftag"),
            *("msi", "tag", "sku"),
        ),
        "aisle": ("aisle", "aisleno", "aislenumber", "isle"),
        "side": ("side", "aisleside"),
        "section": ("section", "sectionno", "sectionnumber", "bay"),
        "shelf": ("shelf", "shelfno", "shelfnumber", "level"),
        "position": ("position", "positionno", "positionnumber", "pos", "slot"),
        "product": ("productcode", "productbarcode", *BARCODE_HEADINGS, "product"),
        "name": ("name", "productname", "description"),
    },
    required=("label", "aisle", "side", "section", "shelf", "product"),
    without_header=("label", *PLACE, "product", "name"),
    usual=("position",),
)
SIDES = {
    **dict.fromkeys(("left", "l", "a", "1"), Side.LEFT),
    **dict.fromkeys(("right", "r", "b", "2"), Side.RIGHT),
}
