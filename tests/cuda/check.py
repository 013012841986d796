#!/usr/bin/python3
"""Compile every source that has kernels for CUDA, with no GPU and no CUDA build of Trilinos.

Kokkos' headers hold its CUDA back end even where it was not built. Configuration headers that
turn it on go first on the include path. Nothing is linked or run.
"""

import argparse
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
PRODUCT = [ROOT / folder for folder in ("framework", "plugins", "apps")]
KERNEL = re.compile(r"KOKKOS_LAMBDA|KOKKOS_INLINE_FUNCTION|Kokkos::parallel_|for_each_(cell|face)")

CONFIGURATION = {
    "KokkosCore_config.h": """
        #include_next <KokkosCore_config.h>
        #define KOKKOS_ENABLE_CUDA
        #define KOKKOS_ENABLE_CUDA_LAMBDA
        #define KOKKOS_ARCH_AMPERE
        #define KOKKOS_ARCH_AMPERE80
        #define KOKKOS_CUDA_HALF_HPP_  // Skips a header that recent CUDA releases reject.
        """,
    "KokkosCore_Config_FwdBackend.hpp": """
        #include <fwd/Kokkos_Fwd_SERIAL.hpp>
        #include <fwd/Kokkos_Fwd_CUDA.hpp>
        """,
    "KokkosCore_Config_DeclareBackend.hpp": """
        #include <decl/Kokkos_Declare_SERIAL.hpp>
        #include <decl/Kokkos_Declare_CUDA.hpp>
        """,
    "KokkosCore_Config_SetupBackend.hpp": "#include <setup/Kokkos_Setup_Cuda.hpp>\n",
}


def header_flags(command: str) -> list[str]:
    """The include paths and macros of a compiler's command line."""
    words = shlex.split(command)
    flags = []
    for word, following in zip(words, words[1:]):
        if word.startswith(("-I", "-D")):
            flags.append(word)
        elif word == "-isystem":
            flags += [word, following]
    return flags


def product_sources(build: Path) -> dict[Path, list[str]]:
    entries = json.loads((build / "compile_commands.json").read_text())
    flags = {Path(entry["file"]).resolve(): header_flags(entry["command"]) for entry in entries}
    return {source: flags[source] for source in sorted(flags)
            if any(source.is_relative_to(folder) for folder in PRODUCT)}


def with_kernels(sources: list[Path]) -> list[Path]:
    """The sources that have kernels, and one that includes each header that has."""
    texts = {source: source.read_text() for source in sources}
    chosen = [source for source in sources if KERNEL.search(texts[source])]
    for header in (path for folder in PRODUCT for path in sorted(folder.rglob("*.hpp"))):
        if KERNEL.search(header.read_text()):
            include = re.compile(f'["/]{re.escape(header.name)}"')
            users = [source for source in sources if include.search(texts[source])]
            if not set(users) & set(chosen):
                chosen += users[:1]
    return chosen


def complaints(source: Path, flags: list[str], configuration: str) -> str:
    """What nvcc holds against a source: nothing, if it compiles."""
    result = subprocess.run(
        ["nvcc", "-x", "cu", "-std=c++17", "-arch=sm_80", "--extended-lambda", "-ptx",
         "-o", os.devnull, "-Werror", "cross-execution-space-call,ext-lambda-captures-this",
         # The same call, made from a function that is compiled for both host and device.
         "--diag-error", "20011,20013,20014,20015", "-Xcicc", "-O0",
         "-isystem", configuration, *flags, str(source)],
        stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True, check=False)
    return "" if result.returncode == 0 else result.stdout or "nvcc failed"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("sources", nargs="*", type=Path, help="check only these files or folders")
    parser.add_argument("--build", type=Path, default=ROOT / "build", help="a configured build")
    arguments = parser.parse_args()
    if shutil.which("nvcc") is None:
        print("Skipped: there is no nvcc.")
        return 0

    flags = product_sources(arguments.build)
    wanted = [path.resolve() for path in arguments.sources] or PRODUCT
    sources = [source for source in with_kernels(list(flags))
               if any(source.is_relative_to(path) for path in wanted)]
    if not sources:
        print("No source with kernels was found.")
        return 1
    control = HERE / "calls_host.cpp"
    flags[control] = flags[sources[0]]
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        for name, text in CONFIGURATION.items():
            Path(folder, name).write_text(text)
        refusal, *results = pool.map(lambda source: complaints(source, flags[source], folder),
                                     [control, *sources])

    for source, result in zip(sources, results):
        if result:
            print(f"{source.relative_to(ROOT)} does not compile for CUDA:\n{result}")
    print(f"{results.count('')} of {len(sources)} sources with kernels compile for CUDA.")
    if not re.search(r"error.*calling a __host__ function.*only_on_host", refusal):
        print(f"The check is blind: it did not refuse the call in {control.name}.\n{refusal}")
        return 1
    print(f"{control.name}, whose kernel calls host code, was refused as it must be.")
    return 1 if any(results) else 0


if __name__ == "__main__":
    sys.exit(main())
