import pytest
from packaging.requirements import Requirement

from scripts.check_lowest import oldest

RELEASES = ["2024.11.6", "2024.4.28", "2024.4.16", "2023.12.25", "2013-12-31"]


def test_the_oldest_release_within_the_bound_is_pinned():
    assert oldest(Requirement("regex>=2024.4"), RELEASES) == "regex==2024.4.16"
    assert oldest(Requirement("regex>=2024.4,!=2024.4.16"), RELEASES) == "regex==2024.4.28"


@pytest.mark.parametrize(
    ("requirement", "fault"), [("regex<2025", "no lower bound"), ("regex>=2025", "no release")]
)
def test_a_bound_that_cannot_be_tested_is_refused(requirement, fault):
    with pytest.raises(ValueError, match=fault):
        oldest(Requirement(requirement), RELEASES)
