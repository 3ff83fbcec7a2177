def more = :sourced
