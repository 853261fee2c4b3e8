"""Mutual information: how much of this association is estimator bias?"""

from pages.common.association import GLOSSARY
from pages.common.page import page
from pages.views import mutual_information_simulated as simulated
from pages.views import mutual_information_table as own_table
from pages.views import mutual_information_treebanks as treebanks

VIEWS = {"simulated": "Simulated", "treebanks": "Treebanks", "table": "Your table"}

with page("mutual_information", "How much of this association is estimator bias?") as settings:
    view = settings.view(VIEWS, glossary=GLOSSARY)
    {"simulated": simulated, "treebanks": treebanks, "table": own_table}[view].show(settings)
