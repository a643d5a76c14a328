# A chain of scalar functions runs as one kernel. `_plain` hides its operand, so that it is called
# on one number at a time, and the two must agree on random blocks and trains.
random ← •MakeRand 7
Any ← {(random.Range ≠𝕩)⊑𝕩}
Block ← {0: Any "𝕨"‿"𝕩"‿"𝕩"‿"3"‿"0.5"; ∾⟨"(", 𝕊 𝕩-1, Any "+-×⌊⌈<=∨", Any ""‿""‿"-"‿"⌊"‿"|"‿"7|", 𝕊 𝕩-1, ")"⟩}
Train ← {0: ⋈Any "+-×⌊⌈⊣⊢"; ∾⟨"(", 𝕊 𝕩-1, Any "∘"‿"○"‿"⊸"‿"⟜"‿"+"‿"˜⌈"‿"-2×", 𝕊 𝕩-1, ")"⟩}
functions ← •BQN¨ ({"{𝕩+"∾(Block 𝕩)∾"}"}¨ 30⥊1‿2‿3) ∾ Train¨ 30⥊1‿2‿3
_plain ← {⊑∘⋈∘𝔽}
x‿y ← {𝕩 - 65 random.Range 2×𝕩}¨ 128‿40000
∧´ {𝕊f: (x F¨ y) ≡ x F _plain¨ y}¨ functions
	1
∧´ {𝕊f: ((3↑x) F⌜ y) ≡ (3↑x) F _plain⌜ y}¨ functions
	1
∧´ {𝕊f: (x F○(9000⊸⥊) y÷4) ≡ 9000⥊ x F _plain¨ y÷4}¨ functions
	1

# So do chains that shift and rotate their arguments, on any axis and any kind of storage.
random ← •MakeRand 3
Any ← {(random.Range ≠𝕩)⊑𝕩}
moves ← "»"‿"«"‿"1⌽"‿"¯70⌽"‿"0⌽"‿"⊢"‿"»˘"‿"«˘"‿"1⌽˘"‿"¯3⌽˘"‿"⌽"‿"1⌽»"
Agrees ← {
  parts ← Any¨ 4⥊<(1<=𝕩)◶⟨6⊸↑, ⊢⟩ moves
  Chain ← {•BQN "{"∾(1↓∾ "+∧-∧" {𝕨∾"("∾𝕩∾" 𝕩)"}¨ 𝕩)∾"}"}
  fused‿plain ← Chain¨ ⟨parts, "⊑⋈"⊸∾¨ parts⟩
  (Fused 𝕩) ≡ Plain 𝕩
}
shapes ← ⟨⟨20011⟩, 300‿67, 1‿20000, 20000‿1, 5‿70‿63⟩
∧´⥊ shapes {Agrees 𝕨⥊𝕩}⌜ ∾ 3⥊<⟨÷1+↕97, 1000×↕101⟩
	1
∧´ Agrees¨ ⟨1100‿1001⥊1‿0‿0, 1100003⥊0‿1‿1‿0‿1, 700‿101⥊↕13⟩
	1

# A fused sum of doubles rounds as a fold from the right does.
x ← 0.1×↕9000
(+´ 1+x×x) ≡ {𝕨+𝕩}´ 1+x×x
	1

# Fusing changes no variable that is used again, and hides no error.
{a←𝕩×𝕩 ⋄ b←1+a×2 ⋄ ⟨¯1⊑𝕩, ¯1⊑a, ¯1⊑b⟩} ↕20000
	⟨ 19999 399960001 799920003 ⟩
{𝕩+'a'+'b' ⋄ 𝕩}¨ ↕100
	error: add is not defined on a character and a character

(↕3)+2×↕20000
	error: shapes 3 and 20000 do not agree

# An operand that reads a variable sees its value at the time of the call.
k ← 1 ⋄ F ← {𝕩+k} ⋄ a ← +´F¨↕100 ⋄ k ↩ 2 ⋄ (+´F¨↕100) - a
	100
≢¨ 2↑ {𝕩+1‿2}¨ ↕100
	⟨ ⟨ 2 ⟩ ⟨ 2 ⟩ ⟩

# Arithmetic on all cells at once agrees with the same on each cell.
_plain ← {⊑∘⋈∘𝔽}
m ← 5‿13⥊7|3×↕65 ⋄ t ← 5‿13‿2⥊÷1+↕130
{𝕊f: (F˘ m) ≡ F _plain˘ m}¨ ⟨+´, -´, ⌈˝, +`, -`, -⟩
	⟨ 1 1 1 1 1 1 ⟩
{𝕊f: (F˘ t) ≡ F _plain˘ t}¨ ⟨+˝, -˝, ⌊`⟩
	⟨ 1 1 1 ⟩
{𝕊f: (m F⎉1‿∞ ⍉m) ≡ m F _plain⎉1‿∞ ⍉m}¨ ⟨+˝∘×, ⌊˝∘+, -˝-, ×⟩
	⟨ 1 1 1 1 ⟩
{𝕊f: ⟨m F⎉1 ⊏m, (⊏m) F⎉1 m, (↕5) F˘ m⟩ ≡ ⟨m F _plain⎉1 ⊏m, (⊏m) F _plain⎉1 m, (↕5) F _plain˘ m⟩}¨ ⟨-, +´∘×, +˝-⟩
	⟨ 1 1 1 ⟩

# Empty cells take no time, however many there are.
≢ +˝ 1e12‿2‿0⥊0
	⟨ 2 0 ⟩
