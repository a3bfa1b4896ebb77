"""The exports of Open Food Facts and of USDA FoodData Central."""
