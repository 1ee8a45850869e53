import struct

from binaries import oldest_macos
from kernel_cache import use_copy_of


def mach_o(path, major, minor):
    """An arm64 library that holds nothing but the version that it needs."""
    command = struct.pack("<6I", 0x32, 24, 1, major << 16 | minor << 8, 0, 0)
    path.write_bytes(
        struct.pack("<8I", 0xFEEDFACF, 0x0100000C, 0, 6, 1, len(command), 0, 0) + command
    )
    return str(path)


def test_the_oldest_macos_is_that_of_the_most_demanding_file(tmp_path):
    files = [mach_o(tmp_path / "a", 12, 0), mach_o(tmp_path / "b", 14, 4)]
    assert oldest_macos(files) == (14, 4)


def test_a_new_versions_kernels_take_the_place_of_the_old(tmp_path, monkeypatch):
    monkeypatch.setattr("os.environ", {})
    (index := tmp_path / "shipped" / "solver" / "a.nbi").parent.mkdir(parents=True)
    for content in (b"old", b"new"):
        index.write_bytes(content)
        use_copy_of(tmp_path / "shipped", tmp_path / "home")
    assert [file.read_bytes() for file in (tmp_path / "home").rglob("*.nbi")] == [b"new"]
