import { NameTable } from '../formats/row-lists.ts';
import type { ModelOrigin } from '../level/level.ts';
import { withRoots } from '../model/build-model.ts';
import type { CollisionFile } from '../model/collision-model.ts';
import { copyOfModel } from '../model/layout.ts';
import type { Roots } from '../model/vector32.ts';

/** A level's models as they are gathered: its own, and then those of other files under one table of names. */
export class ModelStore {
  readonly file: CollisionFile;
  readonly origins: ModelOrigin[];
  readonly ownModels: number;
  private readonly roots: Roots;
  private readonly materials = new NameTable();
  private readonly contentsTexts = new NameTable();

  constructor(own: CollisionFile, origin: ModelOrigin, roots: Roots) {
    this.roots = roots;
    for (const name of own.materials) this.materials.indexOf(name);
    for (const text of own.contentsTexts) this.contentsTexts.indexOf(text);
    this.file = {
      ...own,
      models: own.models.map((model) => withRoots(model, roots)),
      spellings: new Map(own.spellings),
      remarks: [...own.remarks],
      materials: this.materials.names,
      contentsTexts: this.contentsTexts.names,
    };
    this.origins = own.models.map(() => origin);
    this.ownModels = own.models.length;
  }

  /** Appends a copy of one model of another file. Returns its number. */
  adopt(other: CollisionFile, origin: ModelOrigin, index = 0): number {
    // A moveable's hull comes with its edge normals, which are not always those of its own vertices.
    const given = other.models[index];
    const rooted = origin.hullOf === undefined ? withRoots(given, this.roots) : given;
    const model = rooted === given ? copyOfModel(given) : rooted;
    model.polygonMaterial.set(model.polygonMaterial.map((i) => this.materials.indexOf(other.materials[i])));
    model.brushText.set(model.brushText.map((i) => this.contentsTexts.indexOf(other.contentsTexts[i])));
    for (const [name, bytes] of other.spellings) this.file.spellings.set(name, bytes);
    this.file.remarks.push(...other.remarks);
    this.origins.push(origin);
    return this.file.models.push(model) - 1;
  }
}
