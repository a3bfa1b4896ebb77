"""The exports of recalls: openFDA's and France's RappelConso."""
