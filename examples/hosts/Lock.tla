---------------------------- MODULE Lock ----------------------------
(* Clients take turns at a lock, until it is retired for good.      *)
CONSTANT Clients
VARIABLES pc, retired
vars == <<pc, retired>>

Init == /\ pc = [c \in Clients |-> "idle"]
        /\ retired = FALSE

Free == \A c \in Clients : pc[c] # "holding"
Move(c, from, to) == /\ pc[c] = from
                     /\ pc' = [pc EXCEPT ![c] = to]
                     /\ UNCHANGED retired

Ask(c) == ~retired /\ Move(c, "idle", "waiting")
Take(c) == Free /\ Move(c, "waiting", "holding")
Leave(c) == Move(c, "holding", "idle")
Retire == retired' = TRUE /\ UNCHANGED pc

Next == Retire \/ \E c \in Clients : Ask(c) \/ Take(c) \/ Leave(c)
Fairness == \A c \in Clients : SF_vars(Take(c)) /\ WF_vars(Leave(c))
Spec == Init /\ [][Next]_vars /\ Fairness

Exclusive == \A c, d \in Clients : pc[c] = "holding" /\ pc[d] = "holding" => c = d
Served == \A c \in Clients : pc[c] = "waiting" ~> pc[c] = "holding"
StaysRetired == [](retired => []retired)
=====================================================================
