⟨1_000, ¯1.5e¯3, 1E2, π, ¯∞, 2.5e30, 1e15, 0.00001⟩
	⟨ 1000 ¯0.0015 100 3.141592653589793 ¯∞ 2.5e30 1e15 1e¯5 ⟩
⟨''', '"', "a""b", @, "#"⟩ # a comment
	⟨ ''' '"' "a""b" @ "#" ⟩
a_B ← 2 ⋄ AB 0
	2
1 + 2
	3
1 ≠ 2
	1
été ← 3 ⋄ été
	3
1.e2
	error: only a namespace has fields
_1
	error: `_1` is not a valid name
a𝕣
	error: `a𝕣` is not a valid name
"open
	error: this " is not closed
𝕩
	error: `𝕩` has a meaning only inside a block
