from dataclasses import dataclass


@dataclass(frozen=True)
class Product:
    gtin: str
    name: str
    brand: str = ""
    size: str = ""
