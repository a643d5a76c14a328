# The harness of sweep.py, which appends a call of Time for each phrase.

# The same pseudo-random naturals below 65,537 in every interpreter.
Noise ← {65537|×˜65521|(7919×𝕨)+40503×1+↕×´⥊𝕩}
Bits ← {𝕩⥊2|⌊8÷˜𝕨 Noise 𝕩}
Bytes ← {𝕩⥊10|𝕨 Noise 𝕩}
Integers ← {𝕩⥊3×𝕨 Noise 𝕩}
Floats ← {𝕩⥊0.125+4÷˜𝕨 Noise 𝕩}
Text ← {𝕩⥊'a'+26|𝕨 Noise 𝕩}

# A number that depends on all of a result, to see that both interpreters agree.
Digest ← {
  1=•Type 𝕩 ? 𝕩=𝕩 ? 997|⌊0.3+1e6⌊¯1e6⌈𝕩 ;
  1=•Type 𝕩 ? 1 ;
  2=•Type 𝕩 ? 1000+𝕩-@ ;
  parts ← (≢𝕩)∾𝕊¨⥊𝕩
  100003|7++´parts×1+89|↕≠parts
}

# Another process can interrupt a batch, so the best of several short ones counts.
_measure ← {
  once ← ⌊´𝔽•_timed¨𝕩‿𝕩
  count ← ⌈6e¯5÷1e¯8⌈once
  best ← once⌊⌊´count⊸(𝔽•_timed)¨4⥊<𝕩
  (•Repr ⌈1e9×best)∾" "∾•Repr Digest 𝔽 𝕩
}
Time ← {F‿y: •Out F _measure⎊"refused" y}
