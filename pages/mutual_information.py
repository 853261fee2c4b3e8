"""Mutual information: how much of this association is estimator bias?"""

from pages.common.association import GLOSSARY
from pages.common.page import page
from pages.views.mutual_information import simulated, treebanks
from pages.views.mutual_information import table as own_table

VIEWS = {"simulated": "Simulated", "treebanks": "Treebanks", "table": "Your table"}

with page("mutual_information", "How much of this association is estimator bias?") as settings:
    view = settings.view(VIEWS, glossary=GLOSSARY)
    {"simulated": simulated, "treebanks": treebanks, "table": own_table}[view].show(settings)
