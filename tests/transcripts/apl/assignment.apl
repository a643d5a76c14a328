a(b c)←1(2 3) ⋄ c b a
	3 2 1
(a b)←⊂1 2 ⋄ b
	1 2
plus←+ ⋄ a plus←10 ⋄ a
	11 12
{a plus←⍵ ⋄ a plus}3 4
	3 4
{a plus∘⊢←⍵ ⋄ a}1
	12 13

# Other holders of an array do not see it change.
a←b←1 2 3 ⋄ a[2]←0 ⋄ a,←4 ⋄ a b
	 1 0 3 4  1 2 3
{⍵{a←⍵ ⋄ a[1]←9 ⋄ ⍺ a}⍵}1 2
	 1 2  9 2

# A variable that is changed in part after its last reading is still there to change.
{a←⍵ ⋄ b←⌽a ⋄ a[1]←0 ⋄ a,←1 ⋄ a[2 2]+←1 ⋄ b}1 2
	2 1
s←1 ⋄ s[]+←1 ⋄ v←(1 2)3 ⋄ v[1]×←10 ⋄ v[2]+←⊂1 2 ⋄ s v
	2   10 20  4 5

# A failure changes nothing.
a←1 2 3
a[1 4]←0
	error:
a+←1 2
	error:
a
	1 2 3

m←2 2⍴⍳4 ⋄ m⍪←5 6 ⋄ m,[1]←0 ⋄ m[1 1;2]×←10 ⋄ ,m
	1 200 3 4 5 6 0 0
m[(1 1)(4 2)]←'ab' ⋄ m[;1]
	a 3 5 0
v←(1 2)(3(4 5)) ⋄ v[⊂2 2 1]←0 ⋄ v[1],←9 ⋄ v≡(1 2 9)(3(0 5))
	1
v[2]←⊂'ab' ⋄ v
	 1 2 9  ab
s←5 ⋄ s[]←⊂1 2 ⋄ s≡⊂1 2
	1

# Selective assignment.
a←'hello' ⋄ ((a∊'aeiou')/a)←'*' ⋄ a
	h*ll*
a←⍳3 ⋄ (5↑a)←10×⍳5 ⋄ (⊃⌽a)+←1 ⋄ a
	10 20 31
a←'ab' 'cd' ⋄ (1↑2⊃a)←'x' ⋄ (⊃¨a)←'yz' ⋄ a
	 yb  zd
a←'hello' 'world' ⋄ ((a='o')/¨a)←'0' ⋄ (('l'=∊a)/∊a)←'1' ⋄ a
	 he110  w0r1d
m←2 2⍴'ab' 'cd' ⋄ (¯1↑¨m[;1])←'$' ⋄ ,m
	 a$  cd  a$  cd
m←2 3⍴0 ⋄ (1↓[2]m)←2 2⍴⍳4 ⋄ (⊣/m)←8 9 ⋄ ,m
	8 1 2 9 3 4
a←1 2 ⋄ (⊃a)←'xy' ⋄ (⍬⊃a)←a,3 ⋄ a
	 xy  2 3
(1+a)←0
	error: DOMAIN ERROR: this function cannot select parts of a variable
1←2
	error: SYNTAX ERROR: this cannot be assigned

# The atoms at every depth can be chosen, and modified.
a←1(2 ⍬(3 'b'))(⊂4 5) ⋄ ((2=∊a)/∊a)←⊂8 9 ⋄ (∊a)[1 1]+←5 ⋄ a≡11((8 9)⍬(3 'b'))(⊂4 5)
	1

# The names that start a dfn's statement are all assigned, whatever they hold outside it.
big←{⌈/⍵} ⋄ {big small←⍵ ⋄ big÷small}12 4
	3
{(p big)q←⍵ ⋄ p×big×q}(2 3)4
	24
{⍵>0:big q←⍵ 1 ⋄ 0}7 ⋄ {1+big z←⍵}1 5
	6

# A jot before the arrow assigns the name where it is found, and makes no local.
n←1 ⋄ v←1 2 3 ⋄ _←{n∘←⍵ ⋄ v[2]∘←⍵ ⋄ fresh∘←-⍵}8 ⋄ n,v,fresh
	8 1 8 3 ¯8
{m←0 ⋄ _←{m∘←⍵}⍵ ⋄ m}4
	4

⍝ Any composition of functions that only move items can select.
a←⍳5 ⋄ ((2↑⌽)a)←0 ⋄ a
	1 2 3 0 0
a←2 3⍴⍳6 ⋄ ((⊃⍤1)a)←7 8 ⋄ a
	7 2 3
	8 5 6
a←⍳4 ⋄ ((2∘|⍛/)a)←0 ⋄ a
	0 2 0 4
{0::⎕EN ⋄ m←3 3⍴0 ⋄ m[1 2;2 3]←⍵ ⋄ m}5 6 7 8
	5

# ⌷ assigns what brackets would.
m←3 3⍴⍳9 ⋄ (2⌷m)←0 ⋄ (1 3⌷m)+←10 ⋄ (3(1 2)⌷m)←¯1 ¯2 ⋄ ,m
	1 2 13 0 0 0 ¯1 ¯2 9
z←(1 2)(3 4 5) ⋄ (3⌷2⊃z)←9 ⋄ (1⌷z)←⊂6 7 8 ⋄ ∊z
	6 7 8 3 4 9
(1 1 1⌷m)←0
	error:
