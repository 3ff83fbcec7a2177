items:
  # -<:gen :include items.txt>-
  # -<:endgen>-
empty:
  # -<:gen>-
  - gone
  # -<:endgen>-
