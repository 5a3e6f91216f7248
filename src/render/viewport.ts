import {
  ColorManagement,
  LinearSRGBColorSpace,
  type Object3D,
  OrthographicCamera,
  PerspectiveCamera,
  Scene,
  Vector3,
  WebGLRenderer,
} from 'three';
import { type Bounds, boundsOf, boxCorners, diagonalOf } from '../model/bounds.ts';
import { type Vec3, vec3At } from '../model/collision-model.ts';
import { clamp, distance, plus, times, turn } from '../model/vector.ts';
import {
  axisOf,
  type CameraPose,
  FIELD_OF_VIEW,
  inPlan,
  PLAN_AXES,
  type Ray,
  rayThrough,
  type TopView,
} from './camera.ts';
import { BACKGROUND } from './palette.ts';
import { graphicsCard } from './solid-geometry.ts';

// Colours go to the screen as written, so that they match the legend.
ColorManagement.enabled = false;

/** The canvas and its camera. It draws one frame after each change, and otherwise nothing. */
export class Viewport {
  readonly scene = new Scene();
  readonly canvas: HTMLCanvasElement;
  /** If set, it is drawn in place of the scene. */
  alone: Object3D | null = null;
  width = 1;
  height = 1;
  onResize = () => {};
  /** While it says no, the last frame stays. */
  isReady = () => true;
  onContextChange = (_isLost: boolean) => {};
  /** Null without WebGL. The panels and the probe work all the same. */
  private readonly renderer: WebGLRenderer | null;
  private readonly perspective = new PerspectiveCamera();
  private readonly orthographic = new OrthographicCamera();
  private pose: CameraPose = { eye: [0, 0, 0], yaw: 0, pitch: 0 };
  private top: TopView | null = null;
  private isQueued = false;

  constructor(canvas: HTMLCanvasElement) {
    this.canvas = canvas;
    // Everything is in the game's coordinates already, and never moves.
    this.scene.matrixWorldAutoUpdate = false;
    const context = canvas.getContext('webgl2', { antialias: true, alpha: false });
    this.renderer = context && new WebGLRenderer({ canvas, context });
    if (this.renderer) graphicsCard.largestTexture = this.renderer.capabilities.maxTextureSize;
    if (this.renderer) this.renderer.outputColorSpace = LinearSRGBColorSpace;
    this.renderer?.setClearColor(BACKGROUND);
    canvas.addEventListener('webglcontextlost', () => this.onContextChange(true));
    canvas.addEventListener('webglcontextrestored', () => {
      this.renderer?.setClearColor(BACKGROUND);
      this.onContextChange(false);
      this.invalidate();
    });
    new ResizeObserver(() => this.resize()).observe(canvas);
    this.resize();
  }

  get canDraw(): boolean {
    return this.renderer !== null;
  }

  /** `bounds` holds all that is drawn, and sets the depth range. */
  setCamera(pose: CameraPose, top: TopView | null, bounds: Bounds, fieldOfView = FIELD_OF_VIEW): void {
    this.pose = pose;
    this.top = top;
    const aspect = this.width / this.height;
    const size = Math.max(diagonalOf(bounds), 1);
    if (top) {
      const [half, margin] = [top.span / 2, size / 4];
      Object.assign(this.orthographic, { left: -half * aspect, right: half * aspect, top: half, bottom: -half });
      const axes = PLAN_AXES[top.from ?? 'top'];
      const [, , back, , , front] = boundsOf(boxCorners(bounds).map((corner) => inPlan(corner, top.from)));
      Object.assign(this.orthographic, { near: 0, far: front - back + 2 * margin });
      this.orthographic.position.set(...turn(axes, [top.x, top.y, front + margin]));
      this.orthographic.up.set(...vec3At(axes, 3));
      this.orthographic.lookAt(...turn(axes, [top.x, top.y, back]));
    } else {
      // Depth precision hangs on the near plane, so it backs off with the level's size and distance.
      const away = distance(
        pose.eye,
        pose.eye.map((x, k) => clamp(x, bounds[k], bounds[k + 3])),
      );
      const near = Math.max(Math.min(size / 2000, 2), away / 20);
      Object.assign(this.perspective, { fov: fieldOfView, aspect, near, far: 100 * (away + size) });
      const axis = axisOf(pose);
      this.perspective.position.set(...pose.eye);
      this.perspective.up.set(...vec3At(axis, 6));
      this.perspective.lookAt(new Vector3(...vec3At(axis, 0)).add(this.perspective.position));
    }
    this.camera.updateProjectionMatrix();
    this.camera.updateMatrixWorld();
    this.invalidate();
  }

  /** Where in the view a pointer is. */
  pixelOf({ clientX, clientY }: MouseEvent): [x: number, y: number] {
    const { left, top } = this.canvas.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  /** The ray under a pixel of the view. */
  rayAt(x: number, y: number): Ray {
    const [right, up] = [(2 * x - this.width) / this.height, 1 - (2 * y) / this.height];
    const { top } = this;
    if (!top) return rayThrough(this.pose, this.perspective.fov, right, up);
    const axes = PLAN_AXES[top.from ?? 'top'];
    const offset = turn(axes, [(right * top.span) / 2, (up * top.span) / 2, 0]);
    return {
      origin: plus(this.orthographic.position.toArray(), offset),
      direction: times(vec3At(axes, 6), -1).map((x) => x + 0) as Vec3,
    };
  }

  /** The pixel at which a point is seen, or null if it is behind the camera. */
  project(point: ArrayLike<number>): [x: number, y: number] | null {
    const seen = new Vector3(point[0], point[1], point[2]).applyMatrix4(this.camera.matrixWorldInverse);
    if (!this.top && seen.z > -this.perspective.near) return null;
    const { x, y } = seen.applyMatrix4(this.camera.projectionMatrix);
    return [((x + 1) * this.width) / 2, ((1 - y) * this.height) / 2];
  }

  invalidate(): void {
    if (this.isQueued) return;
    this.isQueued = true;
    requestAnimationFrame(() => {
      this.isQueued = false;
      if (this.isReady()) this.draw();
      else this.invalidate();
    });
  }

  toPng(): Promise<Blob | null> {
    // The drawing buffer is gone once it has been shown, so it is drawn afresh.
    this.draw();
    return new Promise((resolve) => this.canvas.toBlob(resolve, 'image/png'));
  }

  private get camera(): PerspectiveCamera | OrthographicCamera {
    return this.top ? this.orthographic : this.perspective;
  }

  private draw(): void {
    this.renderer?.render(this.alone ?? this.scene, this.camera);
  }

  private resize(): void {
    this.width = Math.max(1, this.canvas.clientWidth);
    this.height = Math.max(1, this.canvas.clientHeight);
    this.renderer?.setDrawingBufferSize(this.width, this.height, Math.min(window.devicePixelRatio, 2));
    this.onResize();
    this.invalidate();
  }
}
