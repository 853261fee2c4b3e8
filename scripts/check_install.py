"""Install the project away from the checkout, and open every page of `entropy-core app`.

    python -m scripts.check_install [REQUIREMENT]

By default it builds a wheel. To try a git URL instead, pass git+file:///path/to/the/checkout.
"""

import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from pages.common.navigation import PAGES
from scripts.serving import LAPTOP, ROOT, chromium, new_environment, serve, settle


def build_wheel(folder: Path) -> str:
    command = [sys.executable, "-m", "build", "--outdir", str(folder), str(ROOT)]
    subprocess.run(command, check=True, stdout=subprocess.DEVNULL)
    wheel = next(folder.glob("*.whl"))
    with zipfile.ZipFile(wheel) as archive:
        tops = {name.split("/")[0] for name in archive.namelist()}
    if strays := [top for top in tops if not top.startswith("entropy_core")]:
        sys.exit(f"the wheel would put {strays} at the top of site-packages")
    return str(wheel)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        requirement = sys.argv[1] if len(sys.argv) > 1 else build_wheel(folder)
        programs = new_environment(folder / "venv")
        subprocess.run([programs / "pip", "install", "-q", "--no-compile", requirement], check=True)
        env = {"ENTROPY_CORE_DATA": name, "ENTROPY_CORE_URL": folder.as_uri(), "PYTHONPATH": ""}
        command = [str(programs / "entropy-core"), "app"]
        with serve(command, env, cwd=folder) as server, chromium() as browser:
            for path in reversed(PAGES):  # so the server's first visit is a deep link
                page = browser.new_page(viewport=LAPTOP)
                page.goto(f"{server.url}/{path}")
                page.wait_for_selector(".js-plotly-plot", timeout=120_000)
                settle(page)
                faults = page.locator(
                    "[data-testid=stException], [data-testid=stAlertContentError]"
                )
                if faults.count():
                    sys.exit(f"{path}: {faults.first.inner_text()}")
                print(f"installed copy serves {path}")
                page.close()


if __name__ == "__main__":
    main()
