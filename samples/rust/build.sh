#!/bin/sh
# Rebuilds server.elf. It needs Rust 1.88 or later on x86-64 Linux.
cd "$(dirname "$0")" && rustc server.rs -o server.elf --edition 2021 -g -C opt-level=1 -C lto \
    -C panic=abort -C relocation-model=static --remap-path-prefix "$PWD=." \
    -C link-arg=-nostartfiles -C link-arg=-nostdlib -C link-arg=-static
