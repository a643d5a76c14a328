# Values that stand for 2⋆100 elements by sharing their parts.

(⋈˜⍟100 0) ≡ ⋈˜⍟100 0
	1
(⋈˜⍟100 0) ≡ ⟨⋈˜⍟99 0, ⋈˜⍟99 1⟩
	0
≠ ({⟨𝕩,𝕩⟩}⍟100 0) ⋈ {⟨𝕩,𝕩⟩}⍟100 0
	2
+´ ⊐ 2↑{100⥊<𝕩}⍟12 0
	0

# NaN matches nothing, however its array is stored.

≡˜¨ ⟨⟨0÷0, "a"⟩, ⟨0÷0, 1⟩, ⟨"a", 1⟩⟩
	⟨ 0 0 1 ⟩

# An element or an argument that another name holds is never changed in place.

{a ← 1‿2‿3 ⋄ b ← a+1 ⋄ c ← 200×b ⋄ a∾b∾c}
	⟨ 1 2 3 2 3 4 400 600 800 ⟩
{a ← ⟨1‿2, 3‿4⟩ ⋄ b ← {𝕩∾0}¨ a ⋄ (∾a)∾∾b}
	⟨ 1 2 3 4 1 2 0 3 4 0 ⟩
{a ← 1‿2‿3 ⋄ b ← a ⋄ {𝕤 ⋄ a ↓˜↩ ¯1 ⋄ a ∾↩ 0.5 ⋄ a 9⌾(0⊸⊑)↩}@ ⋄ a∾b}
	⟨ 9 2 0.5 1 2 3 ⟩
{m ← 2‿2⥊↕4 ⋄ n ← m ⋄ {𝕤 ⋄ m (300⊸+)⌾(1‿¯1⊸⊑)↩}@ ⋄ ⥊m∾n}
	⟨ 0 1 2 303 0 1 2 3 ⟩

# Long lists that are cut or reshaped share their elements, and that never shows.

{a ← ↕600 ⋄ b ← 1↓a ⋄ a ↩ 7⌾(1⊸⊑) a ⋄ b ∾↩ 9 ⋄ (2↑a)∾(⊑b)∾(¯1⊑a)∾¯1⊑b}
	⟨ 0 7 1 599 9 ⟩
{m ← 30‿30⥊↕900 ⋄ r ← 5⌾⊑ ⥊m ⋄ (⊑m)∾(⊑r)∾≢1↓m}
	⟨ 0 5 29 30 ⟩
¯1⊑ 100↑ 1↓ 40⥊<"ab"
	"  "
≡ {⟨⥊𝕩,⥊𝕩⟩∾32⥊0}∘≍⍟60 ⟨0⟩
	61

# An array that occurs many times is searched for like any other.

20↑⊐ (80⥊0‿1‿2‿3)⊏⟨"ab", ⟨0÷0⟩, "c", "a"∾"b"⟩
	⟨ 0 1 2 0 0 3 2 0 0 4 2 0 0 5 2 0 0 6 2 0 ⟩
+´ ⟨"c", "ab"⟩ ⊐ 300⥊⟨"ab", "c", 1‿2⟩
	300
{g ← 0‿1⊔"ab" ⋄ h ← 0‿1⊔"cd" ⋄ g ∾↩ <1‿2 ⋄ ≠¨ g∾3↑h}
	⟨ 1 1 2 1 1 0 ⟩
