⟨4↑"ab", »1‿2, 2↑<"ab", 3↑"ab"⋈"cd"⟩
	⟨ "ab  " ⟨ 0 1 ⟩ ⟨ "ab" "  " ⟩ ⟨ "ab" "cd" "  " ⟩ ⟩
»<`"abc"
	⟨ ' ' 'a' 1 ⟩
≢ 1⊸∾˘ 0‿3⥊0
	⟨ 0 4 ⟩
≢ 1⊸∾˘ 0‿3⥊⟨⟩
	⟨ 0 4 ⟩
≢ ∾ 0‿2⥊⟨⟩
	⟨ 0 2 ⟩
∾ 0‿2⥊0
	error: atoms cannot be joined along several axes
⟨+´⟨⟩, ⌊´⟨⟩, ≠˝0‿2⥊0⟩
	⟨ 0 ∞ ⟨ 0 0 ⟩ ⟩
<´⟨⟩
	error: this function has no identity, so it cannot fold an empty array
