% Writes the octave-* fixtures into the current folder: octave-cli generate.m
% Most hold the plant G(s) = (s + 2) / (s^2 + 3 s + 5).
pkg load control
save_header_format_string("# Created by Octave");

function saveAll(name, variables)
  save("-text", [name ".txt"], "-struct", "variables");
  save("-v6", [name "-v6.mat"], "-struct", "variables");
  save("-v7", [name "-v7.mat"], "-struct", "variables");
end

A = [0 1; -5 -3]; B = [0; 1]; C = [2 1]; D = 0;
plain = struct("A", A, "B", B, "C", C, "D", D);
plain.bench.motor = struct("num", {1, [1 2]}, "den", {[1 1], [1 3 5]});
plain.c = {"note", struct("z", -2, "p", roots([1 3 5]), "k", 1); [], {struct("a", A, "b", B, "c", C)}};
plain.classes = struct("A", int16(A), "B", logical(B), "C", single(C), "D", uint8(D));
plain.delayed = struct("num", [1 2], "den", [1 3 5], "delay", 0.25);
plain.diagonal = struct("A", diag([-1 -2]), "B", eye(2)(:, [2 1]), "C", 1:2);
plain.general = struct("A", A, "B1", [1 2; 3 4], "B2", B, "C1", [5 6], "C2", C,
                       "D11", [7 8], "D12", 9, "D21", [10 11], "D22", 12, "Ts", 0.5);
plain.imaginary = struct("A", A * 1i, "B", B, "C", C);
plain.sampled = struct("A", A, "B", B, "C", C, "Ts", 0.1, "delay", 0.2);
plain.sparse = struct("A", sparse(A), "B", sparse(B), "C", sparse(C));
plain.text = {"two\n# name: lines", ["ab"; "cd"], "", repmat("x", [1 2 2]), ones(2, 2, 2), [NaN Inf NA]};
saveAll("octave-plain", plain);
save("-text", "-zip", "octave-plain.txt.gz", "-struct", "plain");

g = tf([1 2], [1 3 5]);
objects.descriptor = dss([2 1; 0 4] * A, [2 1; 0 4] * B, C, D, [2 1; 0 4]);
objects.factored = zpk(-2, roots([1 3 5]), 1);
objects.filter = filt([1 2], [1 0.5 0.25], 0.1);
objects.gain = ss([3 4]);
objects.list = {g, struct("inner", ss(A, B, C, D))};
objects.measured = frd([g, 2 * g], [1 2 3 4 5]);
objects.mimo = tf({[1 2], 0; 3, [1 0]}, {[1 3 5], 1; [1 1], [1 4]});
objects.singular = dss(A, B, C, D, [1 0; 0 0]);
objects.unspecified = tf(1, [1 0.5], -1);
saveAll("octave-objects", objects);

captured = 3; f = @(x) x + captured; h = @sin; global tolerance; tolerance = 1i;
spread = sparse([1i 0; 0 2]); turn = eye(2) * 1i; B = sparse(B > 0);
save -text octave-extras.txt f h tolerance spread turn A B C
save -v7 octave-extras-v7.mat spread A B C
save -v4 octave-v4.mat A C
save -v7 octave-nothing.mat captured A
