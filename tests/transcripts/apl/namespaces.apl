n←⎕NS'' ⋄ n.(a b)←1 2 ⋄ n.c n.d←3 4 ⋄ n.(a+b×c)
	7
n.a+←10 ⋄ n.v←⍳3 ⋄ n.v[2]←0 ⋄ (1↑n.v)←7 ⋄ n.(a v)
	11  7 0 3
n.⍎'f←{a+⍵}' ⋄ a←0 ⋄ n.f 1
	12
n.⎕NL ¯3
	 f
1 2∘.n.f 3
	14 14
n.op←{⍺⍺ ⍺⍺ ⍵} ⋄ n.f n.op 0
	22
n.b.c
	error: DOMAIN ERROR: a dot needs a namespace, or an array of them, on its left

# Arrays of namespaces.
all←⎕NS¨3⍴⊂'' ⋄ all.k←1 2 3 ⋄ all.(k×2)
	2 4 6
all[2].k+←10 ⋄ all[2 3].k
	12 3
all.{k+⍵}100
	101 112 103
all⍳all[3]
	3

# An object, made by a dfn.
counter←{self←⎕NS'' ⋄ self.n←⍵ ⋄ self.next←{self.n+←⍵ ⋄ self.n} ⋄ self}
a b←counter¨0 10 ⋄ (a.next 1),(b.next 1),a.next 1
	2 11 1
(counter 5).next 1
	6
'c'⎕NS'a' ⋄ c.a.n
	2
a #
	 #.[Namespace]  #
