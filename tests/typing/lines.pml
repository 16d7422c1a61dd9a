bool ready, request, req, response, r, e, a, pre;
byte n[2];
chan c = [1] of { bit };
#define busy (r && e)
active proctype p() { do :: r = !r od }
ltl live { [] <> ready }
ltl asked { [] (request -> <> response) }
ltl tabbed { [] <> r	}
ltl {	<> req	&& <> e	}
ltl lines { [] <> ready
&& <> r
&& <> req
&& <> response
&& a U pre
&& <> e	&& <> a }
ltl counted { [] (n[0] < 2 || r) }
ltl polled { <> (c?[1]) }
ltl words { always eventually r	}
ltl rests { <> !busy } /* a remark */
ltl last { r U e }	// another
