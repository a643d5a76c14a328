F ← {𝕊 0: "zero"; 𝕊 a‿b: a+b; 𝕊 [p,·,·]: p; w 𝕊 ⟨k⟩: w×k; 𝕩<0 ? "minus"; "other"; "both"}
	(function block)
⟨F 0, F 1‿2, F 3‿1⥊7, 2 F {k⇐4}, F ¯1, F 1, 1 F 1⟩
	⟨ "zero" 3 ⟨ 7 ⟩ 8 "minus" "other" "both" ⟩
{𝕊 1: 1} 2
	error: no case of this block accepts these inputs
{2 ? 1; 0}
	error: a condition must be 0 or 1

# A case that fails leaves the arguments as they were.
{𝕩+↩1 ⋄ 𝕩=0 ? 0; 𝕩} 5
	5

# 𝕨 may be Nothing, except where a value is needed.
{𝕨-𝕩} 3
	¯3
{(-𝕨)⋈𝕩} 3
	⟨ 3 ⟩
{𝕨‿𝕩} 3
	error: this block needs a left argument

# A modifier with no use for arguments runs when it gets its operands.
⊑⟨3{𝕗×𝕘}4⟩
	12
1‿1 {𝕗_r 0: ⊑𝕗; 𝕗_r n: (⊢´⋈+´)⊸{𝕨_r n-1}˜ 𝕗} 10
	89

# Undo headers.
Double ← {𝕊⁼𝕩: 𝕩÷2; 𝕨𝕊˜⁼𝕩: 𝕩-𝕨; 2×𝕩; 𝕨+𝕩}
	(function block)
⟨Double⁼ 8, Double⍟¯2 8, 1⊸+⌾Double 8, Double⟜3⁼ 8⟩
	⟨ 4 2 8.5 5 ⟩
{𝕩}⁼ 1
	error: this function cannot be undone, as it does not define this inverse
# An immediate block is compiled into the block around it, and still has variables of its own.
{a←𝕩 ⋄ ⟨a, {a←2 ⋄ a>5 ? 0 ; a}, {b←a ⋄ a↩b×10 ⋄ b}, a⟩} 1
	⟨ 1 1 1 10 ⟩
{𝕏⍟2 0}¨ {n←𝕩 ⋄ {k←n ⋄ {𝕊:k+↩1}}}¨ 1‿5
	⟨ 3 7 ⟩
