# Names ignore case and underscores.
•f_M_t ≡ •fmt
	1

# Evaluation.
⟨"/a", "b", ⟨1⟩⟩ •BQN "•state"
	⟨ "/a/" "b" ⟨ 1 ⟩ ⟩
a←1 ⋄ •BQN "a"
	error: `a` is not defined
e ← •ReBQN {repl⇐"strict"} ⋄ E "a←2" ⋄ E "a+↩1"
	3
E "a←4"
	error: `a` is already defined
e ← •ReBQN {primitives⇐⟨'*'‿×, '^'‿´⟩} ⋄ E "*^ 2‿3‿4"
	24
E "1+1"
	error: `+` is not among the primitives given to •ReBQN
e ← •ReBQN {system⇐⟨"fmt", "answer"‿42⟩} ⋄ E "•Fmt •answer"
	"42"
e ← •ReBQN {system⇐"safe"} ⋄ E "•FLines"
	error: there is no system value `•flines`

# Errors.
{⟨𝕩,2⟩!0}⎊•CurrentError 1
	⟨ 1 2 ⟩
•CurrentError @
	error: no error is being handled
!∘"outer"⎊{𝕊: !∘"inner"⎊0 @ ⋄ •CurrentError @} 0
	"outer"

# Maps keep their order through deletions.
m ← ⟨"a", 1, ⟨2⟩⟩ •HashMap ↕3 ⋄ m.Delete "a" ⋄ "a" m.Set 9 ⋄ 1.0 m.Set 8 ⋄ ⟨m.Keys@, m.Values@, m.Count@⟩
	┌─
	· ⟨ 1 ⟨ 2 ⟩ "a" ⟩ ⟨ 8 2 9 ⟩ 3
	                              ┘
⟨m.Has 2, "none" m.Get 2, m ≡ m.Delete 1⟩
	⟨ 0 "none" 1 ⟩
m.Get 2
	error: the map has no such key
m ← •HashMap˜ ↕100 ⋄ m.Delete¨ 3+↕95 ⋄ m.Get¨ m.Keys@
	⟨ 0 1 2 98 99 ⟩

# Bits.
⟨32, 8‿'u'⟩ •bit._cast ⟨¯2⟩
	⟨ 254 255 255 255 ⟩
⟨8, 16‿'c'⟩ •bit._cast 97‿0‿98‿0
	"ab"
64‿32 •bit._cast ⟨1⟩
	⟨ 0 1072693248 ⟩
8‿1 •bit._cast⁼ 8↑1‿1
	⟨ 3 ⟩
100‿1 (8 •bit._add) ⟨100⟩
	⟨ ¯56 101 ⟩
1‿1‿0 (1 •bit._xor) 1‿0‿0
	⟨ 0 1 0 ⟩
3 (32 •bit._mul) 1‿1e9
	⟨ 3 ¯1294967296 ⟩
16 •bit._not 0‿5
	⟨ ¯1 ¯6 ⟩
8‿32 •bit._cast 1‿2
	error: a row of 16 bits does not divide into units of 32

# Mathematics, and random numbers.
⟨•math.Fact 5, 12 •math.GCD 18, 3 •math.Hypot 4, •math.Sin⁼ 0, •math.Erf 0, •math.Sum 1‿2⟩
	⟨ 120 6 5 0 0 3 ⟩
r ← •MakeRand 3 ⋄ ⟨∧ 5 r.Deal 5, ≠⍷ 9 r.Deal 1e9, ∧⊸≡ 4 r.Subset 9, ≢ 2‿3 r.Range 0, r.Range 1⟩
	⟨ ⟨ 0 1 2 3 4 ⟩ 9 1 ⟨ 2 3 ⟩ 0 ⟩
3 r.Deal 2
	error: 3 different numbers cannot be drawn from 2

# Text and paths.
•ParseFloat⎊@¨ ⟨"1.", ".5", "-2E+1", "+1", "inf", "1e", ""⟩
	⟨ 1 0.5 ¯20 @ @ @ @ ⟩
•FromUTF8 ⟨255⟩
	error: line 1 is not valid UTF-8
⟨"a" •file.At "b", "a" •file.At "/b", •file.Name "a/b.c", •file.Parent "a/b/"⟩
	⟨ "a/b" "/b" "b.c" "a/" ⟩
