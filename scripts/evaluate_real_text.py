"""Every figure on documents, groups and lexical diversity, in one run.

    python -m scripts.evaluate_real_text [CORPUS...] [--seed 0] [reading flags]

Each corpus is a folder or archive of texts; the bundled addresses are the default. The three
scripts that it calls also run alone, with more options.
"""

import sys
from importlib.util import find_spec

from scripts import benchmark_diversity, evaluate_documents, evaluate_groups

if __name__ == "__main__":
    evaluate_documents.main(sys.argv[1:])
    print("## Tests between groups\n")
    evaluate_groups.main(sys.argv[1:])
    print("\n## Lexical diversity\n")
    if find_spec("lexicalrichness"):
        benchmark_diversity.main([])
    else:
        print("Not timed, since the peer is missing: pip install lexicalrichness")
