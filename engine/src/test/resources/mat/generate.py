"""Writes the scipy-*, hdf5-* and objects-* fixtures into the current folder.

Needs SciPy, h5py and hdf5storage. Most fixtures hold G(s) = (s + 2) / (s^2 + 3 s + 5).
The objects-* files imitate how MATLAB saves its objects; MATLAB did not write them.
"""

import itertools
import struct
import zlib

import h5py
import hdf5storage
import numpy as np
import scipy.io
import scipy.sparse

A = np.array([[0.0, 1], [-5, -3]])
B = np.array([[0.0], [1]])
C = np.array([[2.0, 1]])
POLES = np.roots([1, 3, 5]).reshape(-1, 1)
STIFF = np.array([[0, -2, -5 + 200j, -5 - 200j, -20 + 560j, -20 - 560j, -130 + 1900j, -130 - 1900j]]).T
EMPTY = np.zeros((0, 0))


def cell(rows):
    cells = np.empty((len(rows), len(rows[0])), object)
    for i, row in enumerate(rows):
        for j, item in enumerate(row):
            cells[i, j] = item
    return cells


def row(*values):
    return np.array([values], float)


def modes(shift):
    roots = shift * np.logspace(2, 4, 21) * (-0.01 + 1j)
    return np.append(roots, roots.conj())


def plain():
    motor = np.zeros((1, 2), [("num", object), ("den", object)])
    motor[0, 0] = row(1), row(1, 1)
    motor[0, 1] = row(1, 2), row(1, 3, 5)
    return dict(
        A=A, B=B, C=C, D=EMPTY,
        bench=dict(motor=motor),
        c=cell([["note", dict(z=row(-2), p=POLES, k=row(1))]]),
        classes=dict(A=A.astype("i8"), B=B > 0, C=C.astype("f4"), D=np.zeros((1, 1), "u2")),
    )


def write_scipy():
    scipy.io.savemat("scipy-plain.mat", plain())
    sparse = scipy.sparse.csc_matrix
    scipy.io.savemat("scipy-forms.mat", do_compression=True, mdict=dict(
        sparse=dict(A=sparse(A), B=sparse(B > 0), C=sparse(C)),
        compleib=dict(A=A, B=B, C=C, B1=2 * B, C1=3 * C, D12=row(4), D21=row(5)),
        both=dict(A=A, B=B, C=C, num=row(1, 2), den=row(1, 3, 5)),
        descriptor=dict(A=2 * A, B=2 * B, C=C, E=2 * np.eye(2)),
        rows=dict(num=np.array([[1.0, 2], [2, 4]]), den=row(1, 3, 5)),
        shared=dict(z=cell([[row(-3, -4000)], [row(-500)]]), p=cell([[STIFF], [STIFF]]), k=row(4e6, 1).T),
        sharedRow=dict(num=cell([[row(1, 3), row(*np.poly([-1] * 8))]]), den=np.poly(STIFF.ravel())),
        modal=dict(z=cell([[modes(0.95)], [modes(0.9)]]), p=cell([[np.append(modes(1), [0, 0])]] * 2), k=row(1, 1).T),
        huge=dict(A=sparse((50000, 50000)), B=sparse((50000, 1)), C=sparse((1, 50000))),
        misfit=dict(A=A, B=C, C=C),
        infinite=dict(A=A + np.inf, B=B, C=C),
        unpaired=dict(z=EMPTY, p=POLES[:1], k=1.0),
    ))


class Object:
    """An object, or an array of them, whose properties go to the object store."""

    def __init__(self, name, *elements):
        self.name, self.elements = name, elements


class OldObject(dict):
    """An object of MATLAB's first class system, which is a struct with a class name."""

    def __init__(self, name, **fields):
        super().__init__(fields)
        self.name = name


def model(kind, *data, Ts=0.0, delay=None, **properties):
    delays = dict(dict(Input=0.0, Output=0.0), **(delay or {}))
    elements = [dict(fields, Delay=delays, Ts=Ts) for fields in data]
    return Object(kind, dict(properties, Data_=Object(f"ltipack.{kind}data", *elements)))


def objects():
    g = dict(num=cell([[row(0, 1, 2)]]), den=cell([[row(1, 3, 5)]]))
    roots = dict(z=cell([[row(-2)]]), p=cell([[POLES]]), k=1.0)
    ss = dict(a=A, b=B, c=C, d=0.0, e=EMPTY)
    mimo = dict(num=cell([[row(0, 1, 2), row(0)], [row(0, 3), row(1, 0)]]),
                den=cell([[row(1, 3, 5), row(1)], [row(1, 1), row(1, 4)]]))
    # The second input is the delayed second output.
    lagged = dict(ss, b=np.hstack([0 * B, B]), c=np.vstack([C, 0 * C]), d=np.array([[0.0, 0], [1, 0]]))
    w = np.arange(1.0, 6)
    response = (1j * w + 2) / ((1j * w) ** 2 + 3j * w + 5)
    frd = dict(Frequency=w.reshape(-1, 1), Response=np.array([[response, 2 * response]]), FreqUnits=EMPTY)
    return dict(
        ratio=model("tf", g, delay=dict(Input=0.125, Output=0.25, IO=0.5)),
        filter=model("tf", dict(num=cell([[row(1, 2)]]), den=cell([[row(1, 0.5, 0.25)]])),
                     Ts=0.1, delay=dict(Input=3.0), Variable_="z^-1"),
        mimo=model("tf", mimo, delay=dict(Input=row(0.1, 0.3).T, IO=np.array([[0.2, 7], [0.2, 0]]))),
        slowRatio=model("tf", g, delay=dict(Input=0.5), TimeUnit_="minutes"),
        slowRoots=model("zpk", roots, delay=dict(Input=0.5), TimeUnit_="minutes"),
        slowStates=model("ss", ss, delay=dict(Input=0.5), TimeUnit_="minutes"),
        fastSamples=model("ss", ss, Ts=2.0, delay=dict(Output=3.0), TimeUnit_="milliseconds"),
        internal=model("ss", lagged, delay=dict(Input=0.25, Internal=0.5)),
        family=model("ss", ss, dict(ss, c=2 * C)),
        bench=dict(motor=cell([[model("zpk", roots)]])),
        measured=model("frd", frd, delay=dict(IO=row(0.1, 0.2)), FrequencyUnit_="Hz"),
        slowMeasured=model("frd", frd, TimeUnit_="minutes"),
        earlyMeasured=OldObject("frd", lti=OldObject("lti", Data=Object("ltipack.frddata", dict(
            frd, FreqUnits="Hz", Ts=0.0, Delay=dict(Input=0.0))))),
        earlyRatio=OldObject("tf", Variable="s", lti=OldObject("lti", Ts=0.0, InputDelay=0.25, ioDelay=0.5), **g),
        unequal=model("tf", mimo, delay=dict(Input=row(0.1, 0.3).T)),
        looped=model("ss", dict(lagged, c=np.vstack([C, -C])), delay=dict(Internal=0.5)),
        bypassed=model("ss", dict(lagged, d=np.array([[1.0, 0], [1, 0]])), delay=dict(Internal=0.5)),
        singular=model("ss", dict(ss, e=np.ones((2, 2)))),
        unspecified=model("tf", g, Ts=-1.0),
        imaginary=model("ss", dict(ss, a=1j * A)),
        controller=Object("pid", dict(Kp=1.0)),
        label=Object("string", dict(any=1.0)),
    )


class Store:
    """Collects objects into the cells that MATLAB calls FileWrapper__."""

    def __init__(self, order="<"):
        self.order, self.names, self.classes, self.objects, self.values = order, [], [], [], []

    @staticmethod
    def number(items, item):
        if item not in items:
            items.append(item)
        return items.index(item) + 1

    def reference(self, value):
        kind = self.number(self.classes, value.name)
        numbers = []
        for element in value.elements:
            words = [len(element)]
            for name, item in element.items():
                self.values.append(self.reference(item) if isinstance(item, Object) else item)
                words += [self.number(self.names, name), 1, len(self.values) - 1]
            self.objects.append((kind, words + [0] * (len(words) % 2)))
            numbers.append(len(self.objects))
        return np.array([[0xDD000000, 2, len(numbers), 1, *numbers, kind]], "u4").T

    def cells(self):
        classes, objects, properties = [0] * 4, [0] * 6, [0, 0]
        for name in self.classes:
            package, _, short = name.rpartition(".")
            classes += [self.number(self.names, package) if package else 0, self.number(self.names, short), 0, 0]
        for number, (kind, words) in enumerate(self.objects, 1):
            objects += [kind, 0, 0, 0, number, number]
            properties += words
        names = padded(b"".join(name.encode() + b"\0" for name in self.names))
        tables = [classes, [], objects, properties, [0, 0] * (len(self.objects) + 1)]
        offsets = 40 + len(names) + 4 * np.cumsum([0] + [len(table) for table in tables])
        pack = lambda words: np.array(words, self.order + "u4").tobytes()
        index = pack([2, len(self.names), *offsets, 0, 0]) + names + pack(sum(tables, []))
        defaults = cell([[dict(Version_=15.0)]] * (len(self.classes) + 1))
        return cell([[item] for item in [np.frombuffer(index, "u1").reshape(-1, 1), EMPTY, *self.values, defaults]])


def padded(data):
    return data + b"\0" * (-len(data) % 8)


def write_version7(path, order):
    store = Store(order)
    words = lambda *values: struct.pack(f"{order}{len(values)}I", *values)
    element = lambda kind, data: words(kind, len(data)) + padded(data)
    text = lambda name: element(1, name.encode())
    opaque = lambda name, kind, body: element(14, element(6, words(17, 0)) + text(name) + text("MCOS") + text(kind) + body)

    def array(value, name=""):
        start = lambda flags, size: element(6, words(flags, 0)) + element(5, words(*size)) + text(name)
        if isinstance(value, Object):
            return opaque(name, value.name, array(store.reference(value)))
        if isinstance(value, dict):
            head = start(3, (1, 1)) + text(value.name) if isinstance(value, OldObject) else start(2, (1, 1))
            fields = element(5, words(32)) + element(1, b"".join(key.encode().ljust(32, b"\0") for key in value))
            return element(14, head + fields + b"".join(map(array, value.values())))
        if isinstance(value, bytes):
            return value
        if isinstance(value, str):
            return element(14, start(4, (1, len(value))) + element(16, value.encode()))
        value = np.atleast_2d(value)
        if value.dtype == object:
            return element(14, start(1, value.shape) + b"".join(map(array, value.ravel("F"))))
        parts = [value.real, value.imag] if np.iscomplexobj(value) else [value]
        kind, stored = {"uint8": (9, 2), "uint32": (13, 6), "float64": (6, 9)}[parts[0].dtype.name]
        data = [element(stored, part.astype(part.dtype.newbyteorder(order)).tobytes("F")) for part in parts]
        return element(14, start(kind | 0x800 * (len(parts) - 1), value.shape) + b"".join(data))

    def compressed(data):
        data = zlib.compress(data) if order == "<" else data
        return words(15, len(data)) + data if order == "<" else data

    mark = struct.pack(order + "2H", 0x100, 0x4D49)
    body = b"".join(compressed(array(value, name)) for name, value in objects().items())
    subsystem = mark + bytes(4) + array(dict(MCOS=opaque("", "FileWrapper__", array(store.cells()))))
    with open(path, "wb") as file:
        file.write(b"MATLAB 5.0 MAT-file".ljust(116) + struct.pack(order + "Q", 128 + len(body)) + mark)
        file.write(body + compressed(array(np.frombuffer(subsystem, "u1"))))


def write_version73(path, variables, finish=lambda file: None, **storage):
    store, labels = Store(), itertools.count()

    def put(group, name, value):
        attributes = {}
        if isinstance(value, Object):
            node, kind = put(group, name, store.reference(value)), value.name
            attributes["MATLAB_object_decode"] = np.int32(3)
        elif isinstance(value, dict):
            node, kind = group.create_group(name), getattr(value, "name", "struct")
            for key, item in value.items():
                put(node, key, item)
        elif scipy.sparse.issparse(value):
            node, kind = group.create_group(name), "double"
            attributes["MATLAB_sparse"] = np.uint64(value.shape[0])
            node["jc"] = value.indptr.astype("u8")
            if value.nnz:
                node["ir"], node["data"] = value.indices.astype("u8"), value.data
        elif isinstance(value, str):
            node, kind = put(group, name, np.array([list(map(ord, value))], "u2")), "char"
        elif (value := np.atleast_2d(value)).size == 0:
            node, kind = group.create_dataset(name, data=np.array(value.shape, "u8")), "double"
            attributes["MATLAB_empty"] = np.uint8(1)
        elif value.dtype == object:
            pool = group.file.require_group("#refs#")
            items = [put(pool, str(next(labels)), item).ref for item in value.ravel("F")]
            data = np.array(items, h5py.ref_dtype).reshape(value.shape[::-1])
            node, kind = group.create_dataset(name, data=data), "cell"
        else:
            kind = "double" if value.dtype.kind in "fc" else value.dtype.name
            data = np.ascontiguousarray(value.T)
            data = data.view([("real", "f8"), ("imag", "f8")]) if np.iscomplexobj(data) else data
            node = group.create_dataset(name, data=data, **(storage if data.size > 16 else {}))
        node.attrs.update(attributes, MATLAB_class=np.bytes_(kind))
        return node

    with h5py.File(path, "w", userblock_size=512) as file:
        for name, value in variables.items():
            put(file, name, value)
        if store.objects:
            put(file.create_group("#subsystem#"), "MCOS", store.cells()).attrs.update(
                MATLAB_class=np.bytes_("FileWrapper__"), MATLAB_object_decode=np.int32(3))
        finish(file)
    with open(path, "r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file".ljust(116) + bytes(8) + b"\0\2IM")


def write_hdf5():
    hdf5storage.savemat("hdf5-plain.mat", plain(), store_python_metadata=False, truncate_existing=True)
    sparse = scipy.sparse.csc_matrix
    counted = np.arange(400.0).reshape(20, 20)
    write_version73("hdf5-chunks.mat", dict(
        counted=dict(A=counted, B=counted[:, :3], C=counted[:3]),
        sparse=dict(A=sparse(A), B=sparse(B), C=sparse(C), D=sparse((1, 1))),
    ), chunks=(3, 3), compression="gzip", shuffle=True, fletcher32=True)

    def refused(name, finish):
        write_version73(f"hdf5-{name}.mat", dict(B=B, C=C), finish)

    def cycle(file):
        cells = file.create_dataset("c", (1, 1), h5py.ref_dtype)
        cells[0, 0] = cells.ref

    refused("link", lambda file: file.__setitem__("A", h5py.ExternalLink("hdf5-plain.mat", "/A")))
    refused("external", lambda file: file.create_dataset("A", (2, 2), "f8", external=[("scipy-plain.mat", 0, 32)]))
    refused("vast", lambda file: file.create_dataset("A", (50000, 50000), "f8", compression="gzip"))
    refused("cycle", cycle)


write_scipy()
write_hdf5()
write_version7("objects-v7.mat", "<")
write_version7("objects-big-endian.mat", ">")
write_version73("objects-v73.mat", objects(), compression="gzip")
