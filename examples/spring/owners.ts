// A controller as Spring applications write them: several paths, conditions, paging and an exception handler.
import {
  Controller,
  ExceptionHandler,
  Field,
  GetMapping,
  Int,
  ListOf,
  ModelAttribute,
  NotBlank,
  Pageable,
  Params,
  PathVariable,
  PostMapping,
  type ResolverContext,
  Valid,
} from 'bindwell';

class Owner {
  @Field(Int, { readOnly: true }) id!: number;
  @NotBlank() name!: string;
  @Field(String) city?: string | null;
}

class NoSuchOwner extends Error {}

const storedOwner = (
  _request: unknown,
  { args, controller }: ResolverContext<{ id: number }, OwnerController>,
): Owner => controller.find(args.id);

@Controller('/spring/owners', { tags: ['From Spring'], nulls: 'omit' })
export class OwnerController {
  constructor(private readonly owners: readonly Owner[]) {}

  @GetMapping(['/', '/all'], { returns: ListOf(Owner), summary: 'List the owners' })
  @Params({ paging: Pageable({ sort: ['name'], size: 10, maxSize: 50 }) })
  list({ offset, size, sort: [order] }: Pageable): Owner[] {
    const sign = order?.direction === 'desc' ? -1 : 1;
    const sorted = order ? this.owners.toSorted((a, b) => sign * a.name.localeCompare(b.name)) : this.owners;
    return sorted.slice(offset, offset + size);
  }

  @GetMapping('/{id:\\d+}', { returns: Owner, summary: 'Show an owner' })
  @Params({ id: PathVariable(Int, { example: 1 }) })
  find(id: number): Owner {
    const owner = this.owners.find((one) => one.id === id);
    if (!owner) throw new NoSuchOwner(`There is no owner ${id}.`);
    return owner;
  }

  @GetMapping('/{id:\\d+}', { produces: 'text/plain', summary: 'Show an owner' })
  @Params({ id: PathVariable(Int, { example: 1 }) })
  name(id: number): string {
    return this.find(id).name;
  }

  @PostMapping('/{id:\\d+}', {
    consumes: 'application/x-www-form-urlencoded',
    returns: Owner,
    summary: 'Edit an owner',
  })
  @Params({ id: PathVariable(Int, { example: 1 }), owner: ModelAttribute(Owner, Valid(), { target: storedOwner }) })
  save(_id: number, owner: Owner): Owner {
    return owner;
  }

  @ExceptionHandler(NoSuchOwner, { status: 404 })
  missing(error: NoSuchOwner): { message: string } {
    return { message: error.message };
  }
}
