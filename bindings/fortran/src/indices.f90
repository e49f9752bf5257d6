! ---- Indices, which count from 1 here and from 0 in the library ----

pure integer(i8) function from_0(index)
  integer, intent(in) :: index
  from_0 = int(index, i8) - 1
end function

!> The row of a bulk setter. Row 0 must be refused, and not turn into GRIDFLOW_ALL_ROWS.
pure integer(i8) function bulk_row(row)
  integer, intent(in), optional :: row
  bulk_row = GRIDFLOW_ALL_ROWS
  if (present(row)) bulk_row = merge(from_0(row), min(from_0(row), GRIDFLOW_ALL_ROWS - 1), row >= 1)
end function

!> Gives the row of a network's item, which is the item's own unless another is named.
pure integer(i8) function item_row(row)
  integer, intent(in), optional :: row
  item_row = 0
  if (present(row)) item_row = from_0(row)
end function
