a‿⟨b,·⟩‿[c,d] ← ⟨1, 2‿3, 2‿2⥊↕4⟩ ⋄ ⟨a,b,c,d⟩
	⟨ 1 2 ⟨ 0 1 ⟩ ⟨ 2 3 ⟩ ⟩
a‿b +↩ 10 ⋄ a‿b
	⟨ 11 12 ⟩
a -↩ ⋄ a
	¯11
a‿b ↩ 1‿2‿3
	error: the value must be a list as long as the target, or a namespace

# An update in place is never seen through another name.
a ← ↕3 ⋄ b ← a ⋄ a ∾↩ 3 ⋄ a 9⌾⊑↩ ⋄ a‿b
	⟨ ⟨ 9 1 2 3 ⟩ ⟨ 0 1 2 ⟩ ⟩
m ← 2⥊<↕2 ⋄ m ∾⟜5⌾(1⊸⊑)↩ ⋄ m
	⟨ ⟨ 0 1 ⟩ ⟨ 0 1 5 ⟩ ⟩
s ← ↕9 ⋄ t ← s ⋄ s ↓˜↩ ¯1 ⋄ s 1⊸↓↩ ⋄ s ↓˜↩ 5 ⋄ s‿(≠t)
	⟨ ⟨ 6 7 ⟩ 9 ⟩
{(-⌾(0⊸⊑) 𝕨) ⋈ 𝕩} 1
	⟨ 1 ⟩

# The function sees the variable whole, and may even change it.
a ← ↕3 ⋄ a {𝕩++´a}⌾(1⊸⊑)↩ ⋄ a
	⟨ 0 4 2 ⟩
a {a↩"gone" ⋄ 𝕩+1}⌾⊑↩ ⋄ a
	⟨ 1 4 2 ⟩

# A failure loses nothing.
a ← 2‿2⥊↕4
	┌─
	╵ 0 1
	  2 3
	      ┘
a ∾↩ 1‿2‿3
	error: the shapes [2, 2] and [3] do not agree
a (!0˙)⌾(0‿0⊸⊑)↩
	error: Assertion error
a 1‿2⌾(0‿0⊸⊏)↩
	error: under a selection, the function must keep the shape of what was selected
⥊a
	⟨ 0 1 2 3 ⟩

# Appending and updating alternate in a loop, as the storage widens.
{a←⟨⟩ ⋄ {a∾↩𝕩 ⋄ a -⌾(𝕩⊸⊑)↩ ⋄ @}¨ ↕𝕩 ⋄ +´a} 20000
	¯199990000
# A nested target that does not fit changes no variable.
⟨⟨p, q⟩, ⟨r, ·⟩⟩ ← ⟨1‿2, "ab"⟩ ⋄ p‿q‿r
	⟨ 1 2 'a' ⟩
{𝕊: ⟨⟨p, q⟩, ⟨r, ·⟩⟩ ↩ ⟨3‿4, "abc"⟩}⎊{𝕊: p‿q‿r} @
	⟨ 1 2 'a' ⟩
{⟨0, ⟨x, y⟩⟩: x+y ; ⟨1, ⟨x, y⟩⟩: x×y ; 𝕩}¨ ⟨⟨0, 3‿4⟩, ⟨1, 3‿4⟩, ⟨1, 3⟩⟩
	⟨ 7 12 ⟨ 1 3 ⟩ ⟩
