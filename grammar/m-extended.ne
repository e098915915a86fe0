# What the extended dialect adds to M-expressions: infix arithmetic, brackets that only group, and any form at the
# head of a call. src/pure/syntax/m-infix.ts gives the operators' tokens.
@include "./m-expression.ne"

start -> item {% id %}

negation -> sum %compare sum            {% ([x, sign, y]) => node.infix(sign, x, y) %}
          | arithmetic                  {% id %}
arithmetic -> addition {% id %} | multiplication {% id %} | signed {% id %}

sum      -> product {% id %} | addition {% id %}
product  -> factor {% id %} | multiplication {% id %}
factor   -> simple {% id %} | signed {% id %}

addition       -> sum %add product      {% ([x, sign, y]) => node.infix(sign, x, y) %}
multiplication -> product %multiply factor {% ([x, sign, y]) => node.infix(sign, x, y) %}
signed         -> %negate factor        {% ([sign, x]) => node.prefix(sign, x) %}

simple -> group {% id %} | computedCall {% id %}
group  -> %open form %close             {% ([open, form, close]) => node.group(open, form, close) %}

computedCall -> head %open forms %close {% ([head, , args, close]) => node.computedCall(head, unchain(args), close) %}
head -> function %open forms %close     {% ([fn, , args, close]) => node.call(fn, unchain(args), close) %}
      | %open clauses %close            {% ([open, clauses, close]) => node.conditional(open, unchain(clauses), close) %}
      | group {% id %} | computedCall {% id %}
