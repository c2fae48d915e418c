"""Run inside GDB: steps through a program and writes down what GDB sees at every stop.

The environment variable RECORD holds the settings, as JSON. gdb.ts describes them.
"""

import contextlib
import json
import os
import re

import gdb

SETTINGS = json.loads(os.environ["RECORD"])
DWARF_REGISTERS = "rax rdx rcx rbx rsi rdi rbp rsp r8 r9 r10 r11 r12 r13 r14 r15 rip".split()
RED_ZONE = 128
MAX_TLS_BYTES = 256
MAX_ELEMENTS = 8
MAX_POINTER_HOPS = 2


def describe(value, hops=0):
    """A leaf has `text` or `float`; anything else has `children`, under the names of our tree."""
    try:
        if value.type.strip_typedefs().code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
            return {"children": members(value, hops)}
        if value.type.strip_typedefs().code == gdb.TYPE_CODE_ARRAY:
            count = min(value.type.sizeof // value.type.strip_typedefs().target().sizeof, MAX_ELEMENTS)
            return {"children": {f"[{i}]": describe(value[i], hops) for i in range(count)}}
        if value.is_optimized_out or "synthetic" in value.format_string(max_elements=1):
            return {"missing": True}
        return describe_scalar(value, value.type.strip_typedefs(), hops)
    except gdb.error:
        return {"missing": True}


def members(value, hops):
    children = {}
    for field in value.type.strip_typedefs().fields():
        if field.name:
            children[field.name] = describe(value[field], hops)
        else:
            children.update(members(value[field], hops))
    return children


def describe_scalar(value, kind, hops):
    if kind.code == gdb.TYPE_CODE_FLT:
        return {"float": repr(float(value)), "size": kind.sizeof}
    if kind.code == gdb.TYPE_CODE_PTR:
        return describe_pointer(value, kind.target().strip_typedefs(), hops)
    if kind.code in (gdb.TYPE_CODE_BOOL, gdb.TYPE_CODE_ENUM):
        return {"text": str(value).strip("()")}
    return {"text": value.format_string(format="d" if kind.is_signed else "u")}


def is_in(address, ranges):
    return any(start <= address < end for start, end in ranges)


def describe_pointer(value, target, hops):
    """In optimised code a pointer may not be set yet, so only plausible ones are followed."""
    address = int(value)
    node = {"pointer": hex(address)}
    if target.code == gdb.TYPE_CODE_FUNC:
        is_named = is_in(address, [loaded[".text"]]) and "+" not in str(value)
        return {**node, "suffix": str(value).partition(" ")[2]} if is_named else node
    if target.code == gdb.TYPE_CODE_VOID or not is_in(address, [*recorded, loaded[".rodata"]]):
        return node
    if target.unqualified().name == "char":
        text = value.format_string(symbols=False).partition(" ")[2]
        return node if re.search(r"\\\d", text) else {**node, "suffix": text}
    if hops == MAX_POINTER_HOPS:
        return node
    pointee = describe(value.dereference(), hops + 1)
    is_record = target.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION)
    return {**node, "children": pointee.get("children", {}) if is_record else {"*": pointee}}


def variables(frame):
    """Leaves out those not yet initialised, which hold whatever was on the stack."""
    frame.select()  # The length of a variable-length array is read in the selected frame.
    found, seen = {}, set()
    block, line = frame.block(), frame.find_sal().line
    while block:
        for symbol in block:
            if symbol.name in seen or symbol.name.startswith("__") or "va_list" in str(symbol.type):
                continue
            seen.add(symbol.name)
            if symbol.is_argument or (symbol.is_variable and symbol.line < line):
                # GDB works out 128-bit values that are not in memory wrongly, or not at all.
                with contextlib.suppress(gdb.error):
                    value = gdb.parse_and_eval(symbol.name)
                    if "int128" not in str(value.type) or value.address is not None:
                        found[symbol.name] = describe(value)
        block = None if block.function else block.superblock
    gdb.newest_frame().select()
    return found


def global_variables(frame):
    table = frame.find_sal().symtab
    symbols = [*table.global_block(), *table.static_block()]
    return {s.name: describe(s.value(frame)) for s in symbols if s.is_variable and s.name.isidentifier()}


def frames_down_to(name):
    frames, frame = [], gdb.selected_thread() and gdb.newest_frame()
    while frame:
        if frame.type() != gdb.TAILCALL_FRAME:
            frames.append(frame)
        if str(frame.name()).split("::")[-1] == name:
            return frames
        frame = frame.older()
    return None


def memory(start, end):
    data = gdb.selected_inferior().read_memory(start, end - start)
    return {"start": start, "hex": data.tobytes().hex()}


def register(name):
    return int(gdb.parse_and_eval(f"(unsigned long) {name}"))


def writable_ranges(stack_top):
    names = [name for name in (".data", ".bss", ".data.rel.ro") if name in loaded]
    ranges = [(register("$sp") - RED_ZONE, stack_top), *(loaded[name] for name in names)]
    tls_base = register("$fs_base")
    return [*ranges, (tls_base - MAX_TLS_BYTES, tls_base)] if tls_base else ranges


def machine_state():
    registers = [register(f"${name}") for name in DWARF_REGISTERS]
    for index in range(16):
        halves = [register(f"$xmm{index}.v2_int64[{half}]") for half in (0, 1)]
        registers.append(halves[0] | halves[1] << 64)
    return {
        "registers": [hex(value) for value in registers],
        "tlsBase": register("$fs_base"),
        "memory": [memory(*bounds) for bounds in recorded],
    }


def record_stop(frames, stack_top):
    recorded[:] = writable_ranges(stack_top)
    return {
        "frames": [
            {
                "name": frame.name(),
                "file": os.path.basename(frame.find_sal().symtab.filename),
                "line": frame.find_sal().line,
                "variables": variables(frame) if SETTINGS["withValues"] else {},
            }
            for frame in frames
        ],
        "globals": global_variables(frames[0]) if SETTINGS["withValues"] else {},
        **machine_state(),
    }


def record_function(name):
    if not frames_down_to(name):
        gdb.execute(f"tbreak {name}", to_string=True)
        gdb.execute("continue", to_string=True)
    stack_top = int(frames_down_to(name)[-1].older().read_register("sp")) + 64
    if SETTINGS["breakAt"]:
        gdb.Breakpoint(SETTINGS["breakAt"], internal=True)
    stops = []
    while frames := frames_down_to(name):
        if frames[0].find_sal().symtab:
            stops.append(record_stop(frames, stack_top))
        gdb.execute(SETTINGS["step"], to_string=True)
    return stops


def sections():
    """Lines such as `0x404000 - 0x404010 is .data`, for the program and not its libraries."""
    rows = [line.split() for line in gdb.execute("info files", to_string=True).splitlines()]
    return {row[4]: (int(row[0], 16), int(row[2], 16)) for row in rows if len(row) == 5 and row[3] == "is"}


linked_text = sections()[".text"][0]
gdb.execute("starti", to_string=True)
loaded = sections()
recorded = []
result = {
    "bias": loaded[".text"][0] - linked_text,
    "stops": {name: record_function(name) for name in SETTINGS["functions"]},
}
with open(SETTINGS["output"], "w", encoding="utf-8") as output:
    json.dump(result, output)
